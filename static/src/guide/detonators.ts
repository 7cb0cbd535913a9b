// The detonators at each end: those that the plan wants, and those that are really on the rail.
// Those that are laid are stored as distances, so a changed plan cannot move them.
import { fieldOf } from "../code/payload";
import type { Incident, Laid } from "../device/store";
import { packOf } from "../kept/work";
import type { Choice, End, Facts, Step } from "../pack/shapes";
import { ENDS } from "./place";
import { believedIn } from "./position";
import { choiceOf, plannedMetres } from "./walker";

export function plannedAt(end: End, incident: Incident, facts: Facts): number[] {
  return facts[`protect_${end}`] === "yes" ? plannedMetres(packOf(incident), incident, facts) : [];
}

/** Nearest first. Earlier releases kept no distances, only that the plan's were down. */
export function laidAt(end: End, incident: Incident): number[] {
  const { laid, facts } = believedIn(incident);
  const wasSaid = (incident.details.laid ?? facts[`${end}_laid`] ?? facts.laid) === "yes";
  return laid[end] ?? (wasSaid ? plannedAt(end, incident, facts) : []);
}

/** What another man may have laid there, because it is his end or he was sent to it before the plan changed. */
export function mayLieAt(end: End, incident: Incident, facts: Facts): number[] {
  const pack = packOf(incident);
  const wasSent =
    !believedIn(incident).laid[end] && incident.log.some((entry) => choiceOf(pack, entry)?.sets[`${end}_sent`]);
  const isWanted = facts[`protect_${end}`] === "yes";
  return (isWanted ? facts[`goes_${end}`] === "no" : wasSent) ? plannedMetres(pack, incident, facts) : [];
}

export const without = (some: number[], others: number[]): number[] => some.filter((one) => !others.includes(one));

export const together = (some: number[], others: number[]): number[] =>
  [...new Set([...some, ...others])].sort((one, other) => one - other);

export function straysAt(end: End, incident: Incident, facts: Facts): number[] {
  return without(laidAt(end, incident), plannedAt(end, incident, facts));
}

/** What is on the rail after an answer, if that answer lays or lifts any. */
export function laidBy(choice: Choice, step: Step, incident: Incident, facts: Facts): Laid | undefined {
  const lays = ENDS.find((end) => choice.sets[`${end}_laid`] === "yes");
  const end = lays ?? ENDS.find((one) => step.widget === `stray-${one}` && choice.id === "lifted");
  if (!end) return undefined;
  const [down, planned] = [laidAt(end, incident), plannedAt(end, incident, facts)];
  return { [end]: lays ? together(down, planned) : down.filter((metres) => planned.includes(metres)) };
}

/** If there are more than a paper can hold, the furthest are kept: a relief engine meets those first. */
export function metresOnPaper(incident: Incident): Record<string, number[]> {
  const listed = (end: End): number[] => laidAt(end, incident).slice(-fieldOf(`${end}_metres`).limit);
  return { front_metres: listed("front"), rear_metres: listed("rear") };
}
