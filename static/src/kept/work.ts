// The incidents and records made on this phone, and writing them.
import { changes, database, type Held, type Incident, phoneTime } from "../device/store";
import type { Pack } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { owner } from "./things";
import { unsavedIncidents, unsavedRecords, watched } from "./watching";

const KEEP_SENT_SECONDS = 30 * 24 * 3600;

export const incidents = new Map<string, Incident>();
export const records = new Map<string, Held>();
export const packs = new Map<string, Pack>([[shipped.version, shipped]]);
// The connection through which it was stored. After storage has been cleared, there is another.
let packStoredIn: unknown;

export const packOf = (incident: Incident): Pack => packs.get(incident.pack) ?? shipped;
export const isStored = (record: Held): boolean => !unsavedRecords.has(record);

/** Stores the pack ahead of need, and drops records that the server has had for a month. Nothing unsent is dropped. */
export async function tidyStore(): Promise<void> {
  const opened = await database();
  if (!(await opened.getKey("packs", shipped.version))) await opened.put("packs", shipped);
  packStoredIn = opened;
  for (const { digest, state, keptAt } of records.values()) {
    if (!["sent", "kept"].includes(state) || phoneTime() - keptAt / 1000 < KEEP_SENT_SECONDS) continue;
    await opened.delete("records", digest);
    records.delete(digest);
  }
}

/** Resolves to another tab's newer copy, in which case nothing was written. So two tabs cannot answer one step. */
async function write(incident: Incident | undefined): Promise<Incident | undefined> {
  const opened = await database();
  const writing = opened.transaction(["incidents", "records", "packs"], "readwrite", { durability: "strict" });
  const putAll = async (): Promise<Incident | undefined> => {
    const stored = incident && (await writing.objectStore("incidents").get(incident.id));
    if (incident && stored && stored.revision >= incident.revision) return stored;
    await Promise.all([
      incident && !stored && !(packStoredIn === opened && incident.pack === shipped.version) && writing.objectStore("packs").put(packOf(incident)),
      incident && writing.objectStore("incidents").put(incident),
      ...backlog.map((record) => writing.objectStore("records").put(record)),
      writing.commit?.(),
    ]);
    return undefined;
  };
  const backlog = [...unsavedRecords];
  const [newer] = await Promise.all([putAll(), writing.done]);
  if (incident) unsavedIncidents.delete(incident.id);
  if (!newer) for (const record of backlog) unsavedRecords.delete(record);
  changes?.postMessage("incident");
  return newer;
}

/** An incident and its new records are written together. Resolves to false if another tab got there first. */
export async function save(incident: Incident | undefined, made: Held[]): Promise<boolean> {
  for (const record of made) unsavedRecords.add(record);
  if (incident) unsavedIncidents.add(incident.id);
  // Whoever goes on with another person's stop must still see it when it is finished.
  if (incident?.owner && !incident.closed) incident.owner = owner();
  const newer = await watched(write(incident));
  const kept = newer ?? incident;
  if (kept) incidents.set(kept.id, kept);
  for (const record of made) {
    if (newer) unsavedRecords.delete(record);
    else records.set(record.digest, record);
  }
  dispatchEvent(new Event("saved"));
  return !newer;
}
