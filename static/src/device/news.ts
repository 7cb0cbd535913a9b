// Asking the server how this device's papers stand, and whether it still has what was sent to it.
import { ask } from "./network";
import { type Held, type News, phoneTime, type Things, type Word } from "./store";
import { storeStates } from "./upload";

const NEWEST_ASKED = 30;
const PAPERS_ASKED = 60;
const REMEMBERED = 500;
const NO_PAPERS = ["step", "drawing", "receipt", "cancellation"];

export function withNews({ news = [] }: Things, told: [string, News][]): Things {
  return { news: [...new Map([...news, ...told])].slice(-REMEMBERED) };
}

/**
 * A server that has been restored from a backup has lost its newest records. Then everything goes back into the
 * outbox, and the server counts each once. Resolves to the changed things, or null with no answer.
 * `stop` is the stop that is under way, with the digests of its papers.
 */
export async function fetchNews(records: Held[], things: Things, stop?: { id: string; papers: string[] }): Promise<Things | null> {
  const newestFirst = records.filter(({ state }) => state === "sent" || state === "kept").sort((a, b) => b.keptAt - a.keptAt);
  const sent = newestFirst.filter(({ state }) => state === "sent");
  const asked = [...sent.slice(0, NEWEST_ASKED), ...newestFirst.filter(({ kind }) => !NO_PAPERS.includes(kind)).slice(0, PAPERS_ASKED)];
  const digests = [...new Set([...asked, ...(things.papers ?? [])].flatMap(({ digest }) => digest ?? []))].slice(0, 2 * PAPERS_ASKED);
  const answer = digests.length ? await ask<{ known: Record<string, News>; word?: Word | null; time: number }>("standing", "known", { digests, stop: stop?.papers }) : null;
  if (!answer) return null;
  if (asked.some(({ digest, state }) => state === "sent" && !(digest in answer.known))) {
    for (const record of sent) record.state = "unsent";
    await storeStates(sent).catch(() => undefined);
  }
  const earlier = new Map(things.news);
  const told = digests.map((digest): [string, News] => [digest, answer.known[digest] ?? { ...earlier.get(digest), seen_at: undefined }]);
  const changed = withNews(things, told.filter(([digest, news]) => earlier.has(digest) || Object.values(news).some(Boolean)));
  // A server that has lost the advice has no word, which is no news that an engine has stopped coming. The old word then ages.
  return stop && answer.word ? { ...changed, word: { ...answer.word, stop: stop.id, time: answer.time, heardAt: phoneTime() } } : changed;
}
