// Who uses this phone, and the lists that it has from the server.
import { redraw } from "../app/status";
import { changes, type Held, type Incident, isUnderWay, phoneTime, type Things, writeThings } from "../device/store";
import type { Section } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { watched } from "./watching";

export const things: Things = {};

export const owner = (): string => things.identity?.person.staff_number ?? "";
/** An open stop belongs to whoever holds the phone, so that no change of person takes its guidance away. */
export const isMine = (kept: Incident | Held): boolean => !kept.owner || kept.owner === owner() || ("log" in kept && isUnderWay(kept));
export const sections = (): Section[] => things.sections?.sections ?? [];
export const serverTime = (): number => phoneTime() - (things.drift ?? 0);

export function seriousDrift(): number | undefined {
  return Math.abs(things.drift ?? 0) >= shipped.drift_seconds ? things.drift : undefined;
}

export async function keepThings(changed: Things): Promise<void> {
  Object.assign(things, changed);
  await watched(writeThings(changed).then(() => changes?.postMessage("things")));
  redraw();
}
