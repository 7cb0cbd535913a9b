// How a paper stands, as far as this device knows. The server's word comes from crewapp/rules/chain/.
import { type Code, NO_KEY, readCode } from "../code/code";
import type { Doc } from "../code/payload";
import type { Held, News } from "../device/store";
import { approach } from "../guide/approach";
import { things } from "../kept/things";
import { incidents, records } from "../kept/work";
import { shipped } from "../pack/shipped";

export interface Correction {
  /** The correction itself, if this phone holds it. */
  says?: Doc;
  /** Where the train is now said to be. */
  km?: string | null;
}

type HeldPaper = Code & { origin: Held["origin"] };

export const isPaper = ({ kind }: { kind: string }): boolean => Boolean(shipped.kinds[kind]?.statement);
export const isRelief = ({ document }: Code): boolean => "assists" in document;
export const newsOf = (digest: string): News => things.news?.find(([about]) => about === digest)?.[1] ?? {};

export const codeOf = (record: Held): Code | null => readCode(record.code);

export function heldPapers(): HeldPaper[] {
  return [...records.values()].filter(isPaper).flatMap((record) => {
    const code = codeOf(record);
    return code ? [{ ...code, origin: record.origin ?? (incidents.has(code.document.incident ?? "") ? "here" : "unverified") }] : [];
  });
}

const REPORTS = ["advice", "memo"];
const PARTICULARS = ["train", "section", "to", "engine_km", "rear_km", "cause", "note", "front_metres", "rear_metres", "holds", "help_from", "hurt", "beside"];

/** An advice and a memo hold the same particulars, so either corrects the other. */
function corrects(says: Doc, said: Doc): boolean {
  if (!REPORTS.includes(says.kind) || !REPORTS.includes(said.kind)) return says.kind === "instruction" && said.kind === says.kind;
  return says.kind === said.kind || PARTICULARS.some((name) => String(says[name]) !== String(said[name]));
}

/** What cannot be verified replaces nothing. Where the earlier paper is not to hand, the later one's word is taken. */
function replaces(later: HeldPaper, digest: string, earlier?: Code): boolean {
  const [says, said] = [later.document, earlier?.document];
  const isOwn = later.origin === "here";
  const isSameWriter = !earlier || (later.kid === earlier.kid && later.kid !== NO_KEY);
  if (later.origin === "unverified" || !(isSameWriter || isOwn)) return false;
  // The first release named no digest: its correction is a later paper of the same incident.
  const follows = isSameWriter && said !== undefined && said.incident === says.incident && corrects(says, said);
  return says.replaces === digest || (follows && (says.seq ?? 0) > (said.seq ?? 0));
}

export function correctionOf(digest: string, given?: Code, papers = heldPapers()): Correction | undefined {
  const code = given ?? papers.find((paper) => paper.digest === digest);
  const later = papers.filter((paper) => replaces(paper, digest, code)).sort((a, b) => (b.document.seq ?? 0) - (a.document.seq ?? 0))[0];
  if (later) return correctionOf(later.digest, later, papers.filter((paper) => paper.digest !== digest)) ?? { km: later.document.engine_km, says: later.document };
  if (newsOf(digest).superseded) return newsOf(digest);
  // A memo may be all that holds a section, so nobody's correction but its own writer's takes it away.
  if (REPORTS.includes(code?.document.kind ?? "")) return undefined;
  const restsOn = code?.document.rests_on ?? code?.document.about;
  return restsOn ? correctionOf(restsOn, undefined, papers) : undefined;
}

/** The km that a paper gave, and the km now. On a relief paper each is the end that its engine meets, if that is known. */
export function compared(paper: Doc, { km, says }: Correction): { was: string; km: string } {
  const met = ({ engine_km, rear_km }: Doc) => approach({ ...paper, engine_km, rear_km } as Doc).near_km || engine_km;
  return { was: met(paper) ?? "?", km: (says ? met(says) : km) ?? "?" };
}
