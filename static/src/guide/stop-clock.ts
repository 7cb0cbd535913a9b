// How long the train has stood. Every timer and every screen reads it here.
import { type Incident, phoneTime } from "../device/store";
import { packOf } from "../kept/work";

/** When a change of the clock has left it unknown, every timer is taken to be due. */
export function secondsStood(incident: Incident): number {
  const timers = incident.clockJump?.isUnknown ? (packOf(incident).timers ?? []) : [];
  return Math.max(0, phoneTime() - incident.startedAt, ...timers.map(({ minutes }) => minutes * 60));
}
