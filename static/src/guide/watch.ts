// What the phone watches for its reader: the 5 and 15 minutes, each detonator going out, and the first coming back.
import { fixes } from "../device/location";
import { ring } from "../device/sound";
import type { Incident } from "../device/store";
import { speak } from "../device/voice";
import { packOf } from "../kept/work";
import type { End, Facts, Line, Step } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { t } from "../text/words";
import { mustWarn, toGo, usable, walkedFrom } from "./bounds";
import { watchTheClock } from "./clock-jumps";
import { update } from "./incident";
import { metresFor, placeOf } from "./place";
import { believedIn } from "./position";
import { secondsStood } from "./stop-clock";
import { applicable, positionOf } from "./walker";

const sounded = new Set<string>();
let awaitedMark: { id: string; end: End } | undefined;

export const endOf = (step: Step): End => (step.sends[0] === "front_by" ? "front" : "rear");
/** On one train only, a relief engine comes from the base station whichever was told. */
export const helpedEnd = (facts: Facts): End => (facts.base_is || facts.help_from || "rear") as End;
export const isAwaitingMark = (incident: Incident, end: End): boolean => awaitedMark?.id === incident.id && awaitedMark.end === end;

/** By the clock and not by counting, so that a locked screen loses no time. */
export function timersDue(incident: Incident, step: Step, facts: Facts): Line[] {
  const isNearTheTrain = ["train", "line"].includes(step.where ?? "") && Boolean(facts.began);
  const minutes = secondsStood(incident) / 60;
  return isNearTheTrain ? applicable(packOf(incident).timers ?? [], believedIn(incident).facts).filter((timer) => minutes >= timer.minutes) : [];
}

/** With no good fix yet, the first one is taken. By then he is further out, so nothing is called early. */
export function markEnd(incident: Incident, end: End, isLate = false): void {
  const fix = usable(fixes[0], Date.now());
  awaitedMark = fix ? undefined : { id: incident.id, end };
  if (fix) void update(incident, (draft) => void (draft.marks = { ...draft.marks, [end]: { ...fix, isLate } }));
}

export function walkingOut(incident: Incident, end: End, facts: Facts): { gone?: number; call: string } {
  const mark = incident.marks?.[end];
  const gone = mark && walkedFrom(mark, fixes, Date.now());
  const [near = Infinity, far = Infinity] = metresFor(packOf(incident), facts, placeOf(incident, facts).section);
  return { gone, call: (gone ?? 0) >= far ? t("You are far enough out for the far group of detonators.") : (gone ?? 0) >= near ? t("You are far enough out for the single detonator.") : "" };
}

/** Undefined if the train's place was never marked. */
export function ridingBack(incident: Incident, facts: Facts): { left?: number; call: string } | undefined {
  const own = incident.marks?.[helpedEnd(facts)];
  const mark = own ?? Object.values(incident.marks ?? {}).find(({ isLate }) => !isLate);
  if (!mark) return undefined;
  const reach = Math.max(...metresFor(packOf(incident), facts, placeOf(incident, facts).section)) + (own ? 0 : shipped.longest_train);
  const left = toGo(mark, reach, fixes, Date.now());
  return { left, call: !mustWarn(left) ? "" : left === undefined ? t("The phone has lost its position. Expect detonators at any moment.") : t("Detonators ahead. Be ready to stop.") };
}

/** Rings, buzzes and speaks once for each thing that falls due. Returns whether anything did. */
export function keepWatch(incident: Incident): boolean {
  watchTheClock(incident);
  const { step, facts } = positionOf(packOf(incident), incident);
  if (!step) return false;
  const isMeasuring = ["walking-out", "setting-out"].includes(step.widget);
  if (awaitedMark?.id === incident.id && isMeasuring) markEnd(incident, awaitedMark.end, true);
  else awaitedMark = undefined;
  const calls = timersDue(incident, step, facts).map(({ text }) => [text, t(text)]);
  const measured = step.widget === "walking-out" ? walkingOut(incident, endOf(step), facts) : step.widget === "riding" ? ridingBack(incident, facts) : undefined;
  if (measured?.call) calls.push([`${step.id} ${measured.call}`, measured.call]);
  // A fix that comes back with room to spare may be lost again.
  else if (step.widget === "riding") for (const key of sounded) if (key.includes(` ${step.id} `)) sounded.delete(key);
  const fresh = calls.filter(([key]) => !sounded.has(`${incident.id} ${key}`));
  if (!fresh.length) return false;
  for (const [key] of fresh) sounded.add(`${incident.id} ${key}`);
  ring();
  speak(fresh.map(([, words]) => words).join(" "));
  return true;
}
