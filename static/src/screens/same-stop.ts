// An old stop must not capture the next one: the train may hold something else by now.
import { html } from "lit-html";
import { redraw } from "../app/status";
import { type Incident, phoneTime } from "../device/store";
import { beliefsOf } from "../guide/beliefs";
import { LEAST_JUMP_SECONDS } from "../guide/clock-jumps";
import { abandoning, latest, start, underWay, update } from "../guide/incident";
import { secondsStood } from "../guide/stop-clock";
import { loaded } from "../kept/loading";
import { momentText, spanText, t } from "../text/words";
import { button, heading, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { timeStoodCorrection } from "../widgets/time-stood";

// Long enough for a walk to the far detonators and back.
const UNTOUCHED_SECONDS = 30 * 60;
const REMINDERS = ["trouble", "section", "holds", "direction", "train", "engine_km"];

/** The incident that he must be asked about, and what to do once he has answered. */
let doubted: { id: string; after?: () => unknown } | undefined;

export const isAskingSameStop = (): boolean => Boolean(doubted);

/** Returns whether he is being asked. */
export function askIfOld(after?: () => unknown): boolean {
  const incident = location.hash.startsWith("#incident") && !after ? latest(false) : underWay();
  if (!incident || incident.closed) return false;
  // A last touch that lies in the future shows that the clock was set back, so the stop may be of any age.
  const untouched = phoneTime() - incident.touchedAt;
  if (untouched > -LEAST_JUMP_SECONDS && untouched < UNTOUCHED_SECONDS) return false;
  doubted = { id: incident.id, after };
  return true;
}

export async function trainStopped(): Promise<void> {
  await loaded();
  const incident = underWay();
  if (incident?.log.length) doubted = { id: incident.id };
  else askIfOld(() => undefined);
  await start(() => history.pushState(null, "", "#incident"));
}

export function sameStopScreen(incident: Incident): View | undefined {
  if (doubted?.id !== incident.id) return undefined;
  const { after } = doubted;
  const settle = async (isSame: boolean): Promise<void> => {
    await update(incident, isSame ? () => undefined : abandoning);
    doubted = undefined;
    if (!isSame) await start(() => history.replaceState(null, "", "#incident"));
    redraw();
    await after?.();
  };
  const close = async (): Promise<void> => {
    await update(incident, abandoning);
    doubted = undefined;
    location.hash = "";
    await after?.();
  };
  const began = { time: momentText(incident.startedAt), span: spanText(secondsStood(incident)) };
  const known = beliefsOf(incident).filter(({ id }) => REMINDERS.includes(id));
  return screen(
    html`${heading(t("Is this the same stop?"))}
      <p>${t("This phone has a stop that was never finished. It began at {time}, {span} ago.", began)}</p>
      <dl class="card">${known.map(({ name, value }) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>
      ${timeStoodCorrection(incident)}`,
    html`${button(t("The same stop"), () => settle(true), "answer", t("Go on from where you were"))}
      ${button(t("A new stop"), () => settle(false), "answer", t("The train has moved since. The old one is closed, and its papers are kept."))}
      ${button(t("That stop is over"), close, "quiet")}`,
  );
}
