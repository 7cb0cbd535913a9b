// What the server's pages need of a script. They all work without it.
import { REPORT_MS, reportUnlessOpen } from "../desk/reporting";
import { keep, type Kept, readKept } from "../desk/store";
import { signOut } from "../device/account";
import { ask } from "../device/network";
import { fetchNews } from "../device/news";
import { installWorker, isCachedOnDemand } from "../device/offline";
import { readPreferences, switchLanguage, switchTheme, theme } from "../device/preferences";
import { refresh } from "../device/refresh";
import { changes, database, isUnderWay, readThings, type Things, writeThings } from "../device/store";
import { uploadStored } from "../device/upload";
import { pause } from "../device/waiting";
import "../widgets/line";
import "./icons";
import { keepDraft, reloadKeepingInput, restoreDraft } from "./drafts";
import { keepLive } from "./live";

const SIGN_OUT_WAIT_MS = 3000;
// A page that is only passed through does no background work.
const SETTLE_MS = 1500;
const FRESH_SECONDS = 300;
const LAST_STATE_MS = 60_000;
const DOUBLE_CLICK_MS = 3000;

/** It listens on the document, because a live page replaces its elements. */
function on(selector: string, type: string, act: (element: HTMLElement, event: Event) => unknown): void {
  document.addEventListener(type, (event) => {
    const element = (event.target as Element).closest<HTMLElement>(selector);
    if (element) act(element, event);
  });
}

async function ringIfADesk(): Promise<void> {
  const alarms = document.querySelector<HTMLTemplateElement>("#alarms-for-a-desk");
  if (alarms && (await readKept()).desk?.standing === "good") alarms.replaceWith(document.importNode(alarms.content, true));
}

/** So that this device can scan and cancel during an outage, though nobody opened the scanner before it. */
async function prepareForOutage(): Promise<void> {
  const things = await readThings();
  const keepThings = async (changed: Things): Promise<void> => {
    Object.assign(things, changed);
    await writeThings(changed);
    changes?.postMessage("things");
  };
  await Promise.all([navigator.serviceWorker?.controller ?? installWorker(), refresh(things, keepThings, FRESH_SECONDS)]);
  const news = await fetchNews(await (await database()).getAll("records"), things);
  await Promise.all([news && keepThings(news), uploadStored()]);
}

/** Any of a station's browsers keeps the last state. Its desk also reports, whenever the register changes. */
async function keepLastState(): Promise<void> {
  if ((await readKept()).desk?.standing === "good") return reportUnlessOpen();
  const answer = await ask<{ glance: Kept["glance"] }>("desk", "glance");
  if (answer) await keep({ glance: answer.glance });
}

function standByForOutage(): void {
  let [pulse, keptAt] = ["", 0];
  const renew = (): void => {
    keptAt = Date.now();
    keepLastState().catch(() => undefined);
  };
  addEventListener("pulse", (event) => {
    const { detail } = event as CustomEvent<string>;
    const isChanged = pulse !== "" && detail !== pulse;
    pulse = detail;
    if (isChanged) renew();
    else if (Date.now() - keptAt > REPORT_MS) readKept().then(({ desk }) => (desk || Date.now() - keptAt > LAST_STATE_MS) && renew(), () => undefined);
  });
  renew();
  pause(SETTLE_MS).then(() => navigator.serviceWorker?.ready).then(isCachedOnDemand).catch(() => undefined);
}

const inTime = <Result>(work: Promise<Result>): Promise<Result | undefined> => Promise.race([work.catch(() => undefined), pause(SIGN_OUT_WAIT_MS)]);
const hasOpenStop = async (): Promise<boolean> => (await (await database()).getAll("incidents")).some(isUnderWay);

function showTheme(): void {
  document.documentElement.dataset.theme = theme();
  document.querySelector("[data-switch=theme]")?.setAttribute("aria-pressed", String(theme() === "dark"));
}

async function suggestStations(input: HTMLInputElement): Promise<void> {
  const typed = input.value;
  const response = await fetch(`${input.dataset.suggest}?q=${encodeURIComponent(typed)}`);
  const { stations }: { stations: [string, string][] } = await response.json();
  if (input.value === typed) input.list?.replaceChildren(...stations.map(([code, name]) => new Option(name, code)));
}

on("[data-switch=language]", "click", () => {
  switchLanguage(document.documentElement.lang);
  reloadKeepingInput();
});
on("[data-switch=theme]", "click", () => {
  switchTheme();
  showTheme();
});
on("[data-unsaved]", "click", (link) => keepDraft({ values: JSON.parse(link.dataset.unsaved ?? "{}"), withConfirmations: false }));
on("[data-suggest]", "input", (input) => suggestStations(input as HTMLInputElement).catch(() => undefined));
on("form[data-confirm]", "submit", (form, event) => confirm(form.dataset.confirm) || event.preventDefault());
// A double click would print the original and then a copy.
on("form[target]", "submit", (form, event) => {
  if (event.timeStamp - Number(form.dataset.sentAt ?? -Infinity) < DOUBLE_CLICK_MS) event.preventDefault();
  else form.dataset.sentAt = String(event.timeStamp);
});
on("#sign-out", "submit", async (form, event) => {
  event.preventDefault();
  const [hasLink, hasStop] = await Promise.all([inTime(ask<{ time: number }>("me", "time")), inTime(hasOpenStop())]);
  const { question, stop } = document.getElementById("sign-out-words")?.dataset ?? {};
  if ((hasStop || !hasLink) && !confirm(hasStop ? `${question} ${stop}` : question)) return;
  await inTime(readThings().then(signOut));
  if (hasLink) (form as HTMLFormElement).submit();
  else location.assign("/");
});

readPreferences();
showTheme();
keepLive();
ringIfADesk().catch(() => undefined);
pause(SETTLE_MS).then(prepareForOutage).catch(() => undefined);
restoreDraft();
if (document.querySelector("[data-role=station-master]")) standByForOutage();
