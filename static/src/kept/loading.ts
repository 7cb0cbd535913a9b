// Reading the store into memory, at the start and whenever another tab has written.
import { redraw, status } from "../app/status";
import { database, readThings } from "../device/store";
import { learnHindi } from "../text/words";
import { restoreWhenCleared } from "./restoring";
import { things } from "./things";
import { watched } from "./watching";
import { incidents, packs, records } from "./work";

async function readAll(): Promise<void> {
  const opened = await database();
  restoreWhenCleared(opened);
  const [stored, storedIncidents, storedRecords] = await Promise.all([readThings(), opened.getAll("incidents"), opened.getAll("records")]);
  for (const version of new Set(storedIncidents.map(({ pack }) => pack))) {
    const pack = packs.has(version) ? undefined : await opened.get("packs", version);
    if (pack) learnHindi(pack.hindi);
    if (pack) packs.set(version, pack);
  }
  Object.assign(things, stored);
  for (const incident of storedIncidents) {
    if (incident.revision >= (incidents.get(incident.id)?.revision ?? 0)) incidents.set(incident.id, incident);
  }
  for (const record of storedRecords) {
    const known = records.get(record.digest);
    // A record never goes from sent back to unsent here: each tab finds out for itself that the server has lost it.
    records.set(record.digest, known ? Object.assign(known, record, record.state === "unsent" && { state: known.state }) : record);
  }
  if (status.read) return;
  status.read = true;
  dispatchEvent(new Event("first-read"));
}

let reading: Promise<unknown> = Promise.resolve();

export function load(after: Promise<unknown> = Promise.resolve()): Promise<unknown> {
  return (reading = after.then(() => watched(readAll().finally(() => status.started && redraw()))));
}

/** A tap can come before the store has been read. */
export const loaded = (): Promise<unknown> => reading;
