// A browser may clear its storage while the page is open. What would be lost is then written again from memory.
import { database, isUnderWay, writeThings } from "../device/store";
import { things } from "./things";
import { unsavedIncidents, unsavedRecords, watched } from "./watching";
import { incidents, packOf, records } from "./work";

// Chrome refuses to open the store for a moment after it has cleared it.
const RETRY_MS = [0, 300, 2000];

const watchedConnections = new WeakSet<object>();

async function writeWhatIsMissing(): Promise<void> {
  const opened = await database();
  restoreWhenCleared(opened);
  const [open, unsent] = [[...incidents.values()].filter(isUnderWay), [...unsavedRecords]];
  const writing = opened.transaction(["incidents", "records", "packs"], "readwrite", { durability: "strict" });
  const addAll = async (): Promise<void> => {
    // Another tab may have been quicker, and may know more.
    for (const record of unsent) {
      if (!(await writing.objectStore("records").getKey(record.digest)))
        await writing.objectStore("records").put(record);
    }
    for (const incident of open) {
      const stored = await writing.objectStore("incidents").get(incident.id);
      if (!stored || stored.revision < incident.revision) await writing.objectStore("incidents").put(incident);
      await writing.objectStore("packs").put(packOf(incident));
    }
  };
  await Promise.all([addAll(), writing.done]);
  // An open incident needs his key and the lists. Otherwise he stays cleared away.
  if (open.length) await writeThings(things);
  for (const record of unsent) unsavedRecords.delete(record);
  for (const { id } of open) unsavedIncidents.delete(id);
}

async function restore(): Promise<void> {
  for (const record of records.values()) if (record.state === "unsent") unsavedRecords.add(record);
  for (const incident of incidents.values()) if (isUnderWay(incident)) unsavedIncidents.add(incident.id);
  for (const wait of RETRY_MS) {
    await new Promise((resolve) => setTimeout(resolve, wait));
    if (await watched(writeWhatIsMissing().then(() => true))) return;
  }
}

/** Clearing closes the connection, and deleting the store asks for it to be closed. */
export function restoreWhenCleared(opened: EventTarget): void {
  if (watchedConnections.has(opened)) return;
  watchedConnections.add(opened);
  opened.addEventListener("close", restore);
  opened.addEventListener(
    "versionchange",
    (event) => (event as IDBVersionChangeEvent).newVersion === null && restore(),
  );
}
