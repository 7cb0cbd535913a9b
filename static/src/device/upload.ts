import { ask } from "./network";
import { changes, database, type Held } from "./store";

const BATCH = 50;

interface Receipts {
  results: { outcome: string; digest: string | null }[];
}

/** Sets each record's state from the server's receipt for that very record. Returns those that it has settled. */
export async function upload(records: Held[]): Promise<Held[]> {
  const unsent = records.filter(({ state }) => state === "unsent").sort((a, b) => a.keptAt - b.keptAt);
  for (let start = 0; start < unsent.length; start += BATCH) {
    const batch = unsent.slice(start, start + BATCH);
    const answer = await ask<Receipts>("sync", "results", { records: batch.map(({ code }) => code) });
    if (answer?.results?.length !== batch.length) break;
    batch.forEach((record, index) => {
      const receipt = answer.results[index];
      if (receipt?.outcome === "rejected") record.state = "rejected";
      else if (receipt?.digest === record.digest) record.state = "sent";
    });
  }
  return unsent.filter(({ state }) => state !== "unsent");
}

export async function storeStates(settled: Held[]): Promise<void> {
  if (!settled.length) return;
  const { store, done } = (await database()).transaction("records", "readwrite");
  const update = async ({ digest, state }: Held): Promise<unknown> => {
    const stored = await store.get(digest);
    return stored && store.put({ ...stored, state });
  };
  await Promise.all([...settled.map(update), done]);
  changes?.postMessage("records");
}

/** For the service worker and the station's pages. Resolves to whether the outbox is now empty. */
export async function uploadStored(): Promise<boolean> {
  const records = await (await database()).getAll("records");
  await storeStates(await upload(records));
  return records.every(({ state }) => state !== "unsent");
}
