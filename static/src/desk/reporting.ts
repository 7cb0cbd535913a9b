// A desk's report to the server: its unsent entries go up, and the register's present state comes down.
import { toHex } from "../code/bytes";
import { ask } from "../device/network";
import { phoneTime } from "../device/store";
import { type Desk, deskStore, entriesAfter, keep, type Kept, readKept, type Signed, type Told } from "./store";

export const REPORT_MS = 10_000;
/** Held by the open desk. Other pages report only while it is free. */
export const DESK_LOCK = "desk";
export const MOST_ENTRIES = 250;
// The server takes 1 MB at a time, and the rest of a report needs a little of that.
const MOST_BYTES = 900_000;
const CATCH_UP_MS = 180_000;
// Sent entries are kept for so long, in case the server is restored from a backup.
const KEEP_SENT_MS = 30 * 24 * 3600_000;

export interface Answer {
  standing: Desk["standing"];
  received?: number;
  time?: number;
  told?: Partial<Told> & Pick<Kept, "glance">;
}

/** A station page tells the open desk that the register has changed. */
export const nudges = typeof BroadcastChannel === "undefined" ? undefined : new BroadcastChannel("crewapp-desk");

export async function signed(desk: Desk, content: object): Promise<Signed> {
  const text = JSON.stringify(content);
  const signature = await crypto.subtle.sign({ name: "ECDSA", hash: "SHA-256" }, desk.key, new TextEncoder().encode(text));
  return { text, signature: toHex(new Uint8Array(signature)) };
}

export function asManyAsFit(entries: Signed[]): Signed[] {
  let bytes = 0;
  return entries.filter((entry, place) => (bytes += new TextEncoder().encode(JSON.stringify(entry)).length + 1) <= MOST_BYTES || !place);
}

export async function sendReport({ desk, told, made = 0, received = 0 }: Kept, counted: number): Promise<Answer | null> {
  if (!desk?.mark || desk.standing === "ended") return null;
  const [unsent, [oldest]] = await Promise.all([entriesAfter(received, MOST_ENTRIES), entriesAfter(0, 1)]);
  // A restored server may know less than the desk does.
  const knew = told?.sections.map(({ figures, shared }) => ({ section: figures.code, shared }));
  const report = await signed(desk, { made, oldest: oldest?.number ?? made + 1, counted, knew });
  const entries = asManyAsFit(unsent.map(({ text, signature }) => ({ text, signature })));
  return ask<Answer>("desk/report", "standing", { kid: desk.kid, has: told?.version, report, entries }, {}, entries.length ? CATCH_UP_MS : undefined);
}

/** What to keep of it. Its briefing is taken only if no entry has been made since the report left. */
export function taking(answer: Answer, { desk, told, made = 0, received, serials = {} }: Kept, counted: number): Kept {
  const changed: Kept = { desk: desk && { ...desk, standing: answer.standing }, received: answer.received ?? received, counted };
  if (!answer.told || !answer.time || answer.received !== made) return changed;
  const { glance, ...fresh } = answer.told;
  const here = { time: answer.time, drift: phoneTime() - answer.time, counted, includes: made, serials };
  return { ...changed, told: { ...told, ...fresh, ...here } as Told, ...(glance && { glance }) };
}

async function dropOldEntries({ received = 0, told }: Kept): Promise<void> {
  const old = (await entriesAfter(0, MOST_ENTRIES)).filter(({ number, keptAt }) => number <= Math.min(received, told?.includes ?? 0) && Date.now() - keptAt > KEEP_SENT_MS);
  const last = old.filter(({ number }, place) => number === (old[0]?.number ?? 0) + place).pop();
  if (last) await (await deskStore()).delete("entries", IDBKeyRange.upperBound(last.number));
}

/** For the station's own pages, while the desk is not open. The count of seconds stands still meanwhile. */
export async function reportUnlessOpen(): Promise<void> {
  await navigator.locks?.request(DESK_LOCK, { ifAvailable: true }, async (lock) => {
    if (!lock) return nudges?.postMessage("changed");
    for (let kept = await readKept(); ; ) {
      const counted = kept.counted ?? 0;
      const answer = await sendReport(kept, counted);
      // The desk may have been opened, and taken the lock, while the answer was awaited.
      const now = await readKept();
      if (!answer || now.made !== kept.made || now.counted !== kept.counted) return;
      const changed = taking(answer, now, counted);
      await keep(changed);
      const isStuck = changed.received === kept.received;
      kept = { ...now, ...changed };
      if (answer.told) return dropOldEntries(kept);
      if (isStuck) return;
    }
  }).catch(() => undefined);
}
