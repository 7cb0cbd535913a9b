// Asks the server for alarms. It is a worker, because a hidden tab's own timers may run only once a minute.
import { askAboutAlarms, type Page } from "./asking";

const EVERY_MS = 3000;
let page: Page | undefined;

async function listen(): Promise<void> {
  postMessage(await askAboutAlarms(page as Page).catch(() => null));
  setTimeout(listen, EVERY_MS);
}

// The page says how it stands, at first and after every answer.
addEventListener("message", ({ data }: MessageEvent<Page>) => {
  const isFirst = !page;
  page = data;
  if (isFirst) void listen();
});
