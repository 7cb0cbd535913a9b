// Shows and rings what the server says is waiting, on the station's pages and in the scanner alike.
import { html, nothing, render } from "lit-html";
import { ask } from "../device/network";
import { canRing, obeysSilentSwitch, readySound, ring } from "../device/sound";
import { forgetSleep, keepAwake, noteAwake, wakefulness } from "../device/wakefulness";
import { timeText } from "../text/time";
import { type Alarm, mayAskToNotify, notifyOf } from "./notifying";

interface Heard {
  pulse: string;
  alarms: Alarm[];
  more?: string;
  csrf?: string;
}

const DEAF_MS = 20_000;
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
// Seen on this page while the server could not be told.
const unsent = new Set<string>();

const ringing = (): Alarm[] => heard.alarms.filter(({ id }) => !unsent.has(id));

function draw(): void {
  // With no words there is nobody to tell: he has signed out, or is a Pilot Guard.
  const words: Record<string, string> | null = JSON.parse(banner.dataset.words ?? "null");
  const alarms = words ? ringing() : [];
  const card = ({ id, title, detail, where, page }: Alarm, place: number): unknown => {
    const rest = html`<p>${detail} ${where}</p>
      <div class="pair">
        <button type="button" class="button" @click=${() => acknowledge(id)}>${words?.seen}</button>
        <a class="button danger" href=${page}>${words?.open}</a>
      </div>`;
    return place && narrow.matches
      ? html`<section role="alert" class="folded"><details><summary><b>${title}</b></summary>${rest}</details></section>`
      : html`<section role="alert"><p><b>${title}</b></p>${rest}</section>`;
  };
  const hushed = heard.alarms.filter(({ id }) => words && unsent.has(id)).map(({ title }) => html`<p class="notice warn" role="status">${words?.unsent}: ${title}</p>`);
  const more = alarms.length && heard.more ? html`<p class="more">${heard.more}</p>` : nothing;
  const deaf = words && Date.now() - heardAt > DEAF_MS ? html`<p class="notice bad" role="status">${words.deaf} ${alarms.length ? words.old : nothing}</p>` : nothing;
  keepAwake(isPhone && Boolean(words));
  render([alarms.map(card), more, hushed, deaf, words ? cautions(words) : nothing], banner);
  render(words && hasAsked ? permissionWanted(words) : nothing, state);
  document.title = alarms[0] ? `⚠ ${alarms[0].title}` : plainTitle;
}

function cautions(words: Record<string, string>): unknown {
  const { slept, mayLock } = wakefulness;
  const asleep = slept && words.asleep?.replace("{start}", timeText(slept.from)).replace("{end}", timeText(slept.to));
  return [asleep, mayLock && words.mayLock, obeysSilentSwitch() && words.silentSwitch].map((caution) =>
    caution ? html`<p class="notice warn" role="status">${caution}</p>` : nothing,
  );
}

function permissionWanted(words: Record<string, string>): unknown {
  const allow = (): unknown => mayAskToNotify() && Notification.requestPermission().then(draw);
  const wanted = canRing() ? mayAskToNotify() && words.notify : words.muted;
  return wanted ? html`<button type="button" @click=${allow}>${wanted}</button>` : nothing;
}

function hear(answer: Heard | null): void {
  if (answer) {
    [heard, heardAt] = [answer, Date.now()];
    dispatchEvent(new CustomEvent("pulse", { detail: answer.pulse }));
  }
  hasAsked = true;
  draw();
  notifyOf(banner.dataset.words ? ringing() : []).catch(() => undefined);
}

async function acknowledge(id: string): Promise<void> {
  const answer = await ask<Heard>(`alarms/${id}`, "pulse", {}, { "X-CSRFToken": heard.csrf ?? "" });
  if (answer) unsent.delete(id);
  else unsent.add(id);
  hear(answer);
}

document.querySelector("header")?.prepend(state);
new Worker(LISTENER_URL).onmessage = ({ data }: MessageEvent<Heard | null>) => {
  noteAwake();
  hear(data);
  for (const { id } of data?.alarms ?? []) if (unsent.has(id)) void acknowledge(id);
  if (ringing().length && banner.dataset.words) ring();
};
addEventListener("redraw", draw);
narrow.addEventListener("change", draw);
addEventListener("click", forgetSleep);
for (const touch of ["click", "keydown"]) addEventListener(touch, () => readySound(draw));
readySound(draw);
// Chrome on a computer does not freeze a hidden tab that holds a lock. On Android it does.
void navigator.locks?.request("alarms", { mode: "shared" }, () => new Promise(() => undefined));
