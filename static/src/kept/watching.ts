// The app works from memory, so that guidance goes on when storage fails. This says when it has.
// A paper waits at most 400 ms to be written, and then shows with a warning. Starting waits no longer. If storage
// answers later, the incident resumes then, and meanwhile the outbox is shown as unknown.
import { redraw, status } from "../app/status";
import type { Held } from "../device/store";
import { pause } from "../device/waiting";

const LONGEST_WAIT_MS = 400;

export const unsavedIncidents = new Set<string>();
export const unsavedRecords = new Set<Held>();

/** No screen waits long on storage. One that is slow or failing is said to be so. */
export async function watched<Result>(work: Promise<Result>): Promise<Result | undefined> {
  let settled = false;
  const settle = (saving: typeof status.saving): undefined => {
    settled = true;
    if (status.saving === saving) return;
    status.saving = saving;
    redraw();
  };
  const outcome = work.then(
    (result) => settle(unsavedIncidents.size || unsavedRecords.size ? status.saving : "fine") ?? result,
    () => settle("failed"),
  );
  const result = await Promise.race([outcome, pause(LONGEST_WAIT_MS)]);
  if (!settled && status.saving === "fine") status.saving = "slow";
  return result;
}
