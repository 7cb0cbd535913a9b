// Keeps asking after a paper that matters now: a stranded crew's advice, or an assisting engine's orders.
import { type Code, readCode } from "../code/code";
import { fetchNews } from "../device/news";
import { phoneTime } from "../device/store";
import { underWay } from "../guide/incident";
import { send } from "../kept/outbox";
import { isMine, keepThings, things } from "../kept/things";
import { records } from "../kept/work";
import { shipped } from "../pack/shipped";
import { codeOf, isPaper, isRelief, newsOf } from "./standing";

const WHILE_WAITING_MS = 5000;

let isAsking = false;

/** This person's papers of the last 12 hours, newest first. */
export function todaysPapers(): Code[] {
  return [...records.values()]
    .filter((record) => isMine(record) && isPaper(record) && phoneTime() - record.keptAt / 1000 < shipped.old_after_seconds)
    .sort((a, b) => b.keptAt - a.keptAt)
    .flatMap((record) => codeOf(record) ?? []);
}

/** The paper that this phone's own engine is running on. */
export function reliefPaper(): Code | undefined {
  const papers = todaysPapers();
  const acknowledged = papers.filter(({ digest }) => records.get(digest)?.origin === "here").map(({ document }) => document.about);
  const paper = papers.find((code) => isRelief(code) && acknowledged.includes(code.digest));
  return paper && newsOf(paper.digest).status !== "cancelled" ? paper : undefined;
}

/** The stop whose help this phone hears of: the one under way, or that of a paper which a crew member has only scanned. */
export function stopFollowed(): { id: string; papers: string[] } | undefined {
  const incident = underWay();
  if (incident) {
    const papers = Object.values(incident.documents).flatMap((text) => readCode(text)?.digest ?? []);
    return papers.length ? { id: incident.id, papers } : undefined;
  }
  const role = things.identity?.person.role;
  const paper = todaysPapers().find(({ document }) => ["advice", "memo", "instruction"].includes(document.kind));
  return paper && (!role || shipped.crew_roles.includes(role)) ? { id: String(paper.document.incident), papers: [paper.digest] } : undefined;
}

export async function askForNews(): Promise<void> {
  if (isAsking) return;
  isAsking = true;
  const changed = await fetchNews([...records.values()], things, stopFollowed()).finally(() => (isAsking = false));
  if (changed) await keepThings(changed);
  if (changed) await send();
}

export function keepFollowing(): void {
  const isAwaited = (): boolean => Boolean(stopFollowed() ?? reliefPaper() ?? todaysPapers().find(({ document }) => document.kind === "advice"));
  setInterval(() => !document.hidden && isAwaited() && askForNews(), WHILE_WAITING_MS);
}
