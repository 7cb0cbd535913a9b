// Shows and rings what the server says is waiting, on the station's pages and in the scanner alike.
import { html, nothing, render } from "lit-html";
import { canRing, isSoundBlocked, obeysSilentSwitch, readySound, ring } from "../device/sound";
import { forgetSleep, keepAwake, noteAwake, wakefulness } from "../device/wakefulness";
import { timeText } from "../text/time";
import { type Alarm, type Answer, askAboutAlarms, type Heard, type Page } from "./asking";
import { card, type Words } from "./card";
import { mayAskToNotify, notifyOf } from "./notifying";
import { keepPushReady, turnPushOn } from "./push";

const DEAF_MS = 20_000;
const MOST_OPEN = 3;
// A computer goes on running a hidden page's worker. A phone does not, so its screen is kept on.
const isPhone = matchMedia("(pointer: coarse)").matches;
// Several whole alarms would fill a phone's screen, so only the most urgent is open.
const narrow = matchMedia("(width < 56rem)");

const banner = document.getElementById("alarms") as HTMLElement;
const state = Object.assign(document.createElement("div"), { id: "alarm-state" });
const plainTitle = document.title;
let heard: Heard = { pulse: "", alarms: [] };
let heardAt = Date.now();
// Until the first answer, sound may simply not have started yet.
let hasAsked = false;
// What he said about each alarm while the server could not be told.
const unsent = new Map<string, Answer>();

const shown = (): Alarm[] => (banner.dataset.words ? heard.alarms.filter(({ id }) => !unsent.has(id)) : []);
const ringing = (): Alarm[] => shown().filter(({ rings }) => rings);
const page = (): Page => ({ isDesk: location.pathname === "/desk", muted: isSoundBlocked(), csrf: heard.csrf });

function draw(): void {
  // With no words there is nobody to tell: he has signed out.
  const words: Words | null = JSON.parse(banner.dataset.words ?? "null");
  const cards = shown().map((alarm, place) => card(alarm, words ?? {}, place >= (narrow.matches ? 1 : MOST_OPEN), say));
  const hushed = heard.alarms.filter(({ id }) => words && unsent.has(id)).map(({ title }) => html`<p class="notice warn" role="status">${words?.unsent}: ${title}</p>`);
  const more = cards.length && heard.more ? html`<p class="more">${heard.more}</p>` : nothing;
  const deaf = words && Date.now() - heardAt > DEAF_MS && words.deaf;
  keepAwake(isPhone && Boolean(words));
  render([cards, more, hushed, deaf ? html`<p class="notice bad" role="status">${deaf} ${cards.length ? words.old : nothing}</p>` : nothing, words ? cautions(words) : nothing], banner);
  render(words && hasAsked ? permissionWanted(words) : nothing, state);
  // A hidden tab shows only its title.
  const warning = ringing()[0]?.title || deaf;
  document.title = warning ? `⚠ ${warning}` : plainTitle;
}

function cautions(words: Words): unknown {
  const { slept, mayLock } = wakefulness;
  const asleep = slept && words.asleep?.replace("{start}", timeText(slept.from)).replace("{end}", timeText(slept.to));
  return [asleep, mayLock && words.mayLock, obeysSilentSwitch() && words.silentSwitch].map((caution) =>
    caution ? html`<p class="notice warn" role="status">${caution}</p>` : nothing,
  );
}

function permissionWanted(words: Words): unknown {
  const allow = (): unknown => mayAskToNotify() && turnPushOn().then(draw);
  const wanted = canRing() ? mayAskToNotify() && words.notify : words.muted;
  return wanted ? html`<button type="button" @click=${allow}>${wanted}</button>` : nothing;
}

function hear(answer: Heard | null): void {
  if (answer) {
    [heard, heardAt] = [answer, Date.now()];
    // One that has ended may ring afresh under the same id, and he has not seen that.
    for (const id of unsent.keys()) if (!answer.alarms.some((alarm) => alarm.id === id)) unsent.delete(id);
    dispatchEvent(new CustomEvent("pulse", { detail: answer.pulse }));
  }
  hasAsked = true;
  draw();
  // A page that has never heard knows nothing of what a push has shown.
  if (heard.pulse) notifyOf(ringing()).catch(() => undefined);
}

async function say(said: Answer): Promise<void> {
  const answer = await askAboutAlarms(page(), said);
  if (answer) unsent.delete(said.id);
  else unsent.set(said.id, said);
  hear(answer);
}

document.querySelector("header")?.prepend(state);
const listener = new Worker(LISTENER_URL);
listener.postMessage(page());
listener.onmessage = ({ data }: MessageEvent<Heard | null>) => {
  noteAwake();
  hear(data);
  listener.postMessage(page());
  if (data) unsent.forEach(say);
  if (ringing().length) ring();
};
// With no worker, as when its script could not be fetched, nothing else would ever say that the page is deaf.
listener.onerror = () => setInterval(draw, DEAF_MS / 4);
keepPushReady().catch(() => undefined);
addEventListener("redraw", draw);
narrow.addEventListener("change", draw);
addEventListener("click", forgetSleep);
for (const touch of ["click", "keydown"]) addEventListener(touch, () => readySound(draw));
readySound(draw);
// Chrome on a computer does not freeze a hidden tab that holds a lock. On Android it does.
void navigator.locks?.request("alarms", { mode: "shared" }, () => new Promise(() => undefined));
