// One scan tells a second phone all that the first knows. It fills what is blank, and replaces nothing unasked.
import { addresseeOf } from "../chain/answering";
import { type Code, readCode } from "../code/code";
import { type Incident, phoneTime } from "../device/store";
import { make } from "../kept/outbox";
import { sections } from "../kept/things";
import { packOf, records } from "../kept/work";
import type { End, Facts } from "../pack/shapes";
import { asCode, lengthOf, tidy } from "../text/typed";
import { type Amendment, amended, answering, choosingSection, saying } from "./changing";
import { laidAt, metresOnPaper, together, without } from "./detonators";
import { acknowledgementOf, OWN_PROCEDURE, tooLong, withCause } from "./documents";
import { doubtAbout } from "./doubts";
import { takeChange, update } from "./incident";
import { ownPaper, papersDue, situationOf, write } from "./papers";
import { ENDS, fitsAnswers, placeOf } from "./place";
import { believedIn, positionIn } from "./position";
import { asPlace } from "./posts";
import { unpackSituation } from "./situation";
import { answerTo, topicsOf } from "./topics";
import { holds, JOINED, plannedMetres } from "./walker";

/** One thing that the other phone says, and that this one does not. */
interface Claim {
  amendment: Amendment;
  /** This phone has another answer, so he must choose. Otherwise it only fills a blank. */
  conflicts: boolean;
  /** Facts of the other phone's that mean nothing if this claim is turned down. */
  supports?: string[];
  /** For detonators, `amendment` adds his to this phone's. This takes his in their place. */
  replacing?: Amendment;
}

type Reader = [id: string, claim: (incident: Incident, facts: Facts) => Claim | undefined];

const SPELLING = { train: asCode, engine_km: asPlace, rear_km: asPlace, cause: tidy, note: tidy };

export const canBeJoined = ({ document }: Code): boolean => typeof document.situation === "string";

/** It is shown and never stored: the papers are the record. */
export function joiningCode(incident: Incident): Promise<Code> {
  const { facts } = believedIn(incident);
  const details = withCause(incident, facts);
  const typed = Object.entries(SPELLING).map(([name, spell]) => [name, spell(details[name as "train"])] as const);
  const { section, stations } = placeOf(incident, facts);
  return make({
    ...Object.fromEntries(typed.filter(([name, value]) => lengthOf(value) && !tooLong(name, value))),
    ...metresOnPaper(incident),
    kind: "situation",
    incident: incident.id,
    seq: incident.seq,
    situation: situationOf(incident, facts),
    stopped_at: incident.startedAt,
    section: section?.code,
    to: stations.front?.code,
    role: facts.me,
    rules: packOf(incident).railway?.mark,
    doubt: doubtAbout(incident, facts),
    drill: incident.drill && true,
  });
}

function topicReaders(incident: Incident, theirs: Facts): Reader[] {
  return topicsOf(packOf(incident)).map((topic) => [
    topic.id,
    (_draft, facts) => {
      const [mine, his] = [answerTo(topic, facts), answerTo(topic, theirs)];
      if (!his || !holds(topic.when, facts) || JSON.stringify(mine?.sets) === JSON.stringify(his.sets))
        return undefined;
      const choice = answerTo(topic, { ...facts, ...answering(topic, his).sets }) ?? his;
      // A blank is not filled with what cannot be so here, such as a crew that lacks this phone's owner.
      if (!mine && facts.role && !holds(choice.when, facts)) return undefined;
      return { amendment: answering(topic, choice), conflicts: Boolean(mine), supports: topic.clears };
    },
  ]);
}

function placeReaders({ document }: Code): Reader[] {
  const section = sections().find(({ code }) => code === document.section);
  const inSection: Reader[1] = (draft, facts) => {
    if (!section || section.code === draft.section?.code) return undefined;
    if (!draft.section && !fitsAnswers(section, facts)) return undefined;
    return { amendment: choosingSection(section, draft.section && document.to), conflicts: Boolean(draft.section) };
  };
  const towards: Reader[1] = (draft) => {
    const { to } = document;
    if (!to || !section || section.code !== draft.section?.code || section.system === "one-train") return undefined;
    if (to === draft.details.to) return undefined;
    const amendment = { id: "towards", details: { to } };
    return { amendment, conflicts: Boolean(draft.details.to), supports: ["help_from", "advised"] };
  };
  return [
    ["section", inSection],
    ["towards", towards],
  ];
}

function particularReaders({ document }: Code): Reader[] {
  return Object.entries(SPELLING).map(([name, spell]) => [
    name,
    ({ details }) => {
      const [mine, his] = [spell(details[name as "train"]), String(document[name] ?? "")];
      if (!his || his === mine || (name === "cause" && OWN_PROCEDURE.includes(his))) return undefined;
      return { amendment: { id: name, details: { [name]: his } }, conflicts: Boolean(mine) };
    },
  ]);
}

/** Unasked, another phone can only add detonators, and only at an end that is not this person's to lay. */
function detonatorReader(end: End, { document }: Code, theirs: Facts): Reader {
  return [
    end,
    (draft, facts) => {
      const listed = document[`${end}_metres`] as number[] | undefined;
      // An instruction lists no distances, and nor does the second release's joining code.
      const rule = ["ticket", "pilot-ticket"].includes(theirs.holds ?? "") ? "10.09" : "6.03";
      const implied = theirs[`${end}_laid`] ? plannedMetres(packOf(draft), draft, { ...theirs, rule }) : [];
      const [mine, his] = [laidAt(end, draft), listed ?? implied];
      const lacksSome = his.length > 0 && without(mine, his).length > 0;
      if (!without(his, mine).length && !(lacksSome && facts[`${end}_by`] === document.role)) return undefined;
      const conflicts = lacksSome || facts[`goes_${end}`] === "yes";
      return {
        amendment: saying(end, together(mine, his)),
        conflicts,
        ...(lacksSome && { replacing: saying(end, his) }),
      };
    },
  ];
}

/** Whether this phone has already taken a later code from the same writer. His own count shows that, whatever his clock did. */
export const isOvertaken = ({ log }: Incident, { document }: Code): boolean =>
  log.some(({ heard }) => heard && heard[0] === document.incident && heard[1] > (document.seq ?? Infinity));

function readersOf(incident: Incident, code: Code): Reader[] {
  // The first release's papers say nothing of the situation, and its incidents cannot be told it.
  if (!canBeJoined(code) || !packOf(incident).shared || isOvertaken(incident, code)) return [];
  const theirs = unpackSituation(String(code.document.situation));
  const topics = topicReaders(incident, theirs);
  const particulars = particularReaders(code);
  // The section and direction give "the station behind" its meaning.
  const help = topics.findIndex(([id]) => id === "help");
  return [
    // A derailment or a fire brings questions of its own.
    ...particulars.filter(([id]) => id === "cause"),
    ...topics.slice(0, help),
    ...placeReaders(code),
    ...topics.slice(help),
    ...particulars.filter(([id]) => id !== "cause"),
    ...ENDS.map((end) => detonatorReader(end, code, theirs)),
  ];
}

/** One thing on which two phones differ: the other's claim, and the incident that it would change. */
export type Difference = [id: string, theirs: Claim, mine: Incident];

/** How `taken` says that the other phone's detonators replace this one's. */
export const instead = (id: string): string => `${id} instead`;

/** Each claim is read after the earlier ones, because filling a blank can bring a difference to light. */
function compared(incident: Incident, code: Code, taken: string[]): { draft: Incident; differences: Difference[] } {
  const from = String(code.document.role ?? "crew");
  const [unsupported, differences]: [Set<string>, Difference[]] = [new Set(), []];
  let draft = incident;
  for (const [id, read] of readersOf(incident, code)) {
    const claim = read(draft, believedIn(draft).facts);
    if (!claim) continue;
    const isGrounded = !Object.keys(claim.amendment.sets ?? {}).some((name) => unsupported.has(name));
    if (claim.conflicts && isGrounded) differences.push([id, claim, draft]);
    const isTaken = isGrounded && (taken.includes(id) || !claim.conflicts);
    const amendment = taken.includes(instead(id)) ? claim.replacing : isTaken && claim.amendment;
    if (amendment) draft = amended(draft, { ...amendment, from });
    else for (const name of claim.supports ?? []) unsupported.add(name);
  }
  return { draft, differences };
}

/** `taken` names the differences on which the other phone is right. */
export const differencesFrom = (incident: Incident, code: Code, taken: string[] = []): Difference[] =>
  compared(incident, code, taken).differences;

/** Pure, so that a screen can show what would follow. */
export const joined = (incident: Incident, code: Code, taken: string[]): Incident =>
  compared(incident, code, taken).draft;

/** Whether this phone holds another's instruction that is addressed to its owner, who has not acknowledged it. */
export function awaitsHisAcknowledgement(incident: Incident): boolean {
  const instruction = !ownPaper(incident, "instruction") && readCode(incident.documents.instruction);
  const { me, outcome } = believedIn(incident).facts;
  return Boolean(instruction && (!me || me === addresseeOf(instruction)) && !outcome && !acknowledgementOf(incident));
}

function keepPaper(draft: Incident, { document, text, digest }: Code): void {
  const { kind, train } = document;
  const own = asCode(draft.details.train);
  const held = readCode(draft.documents[kind])?.document;
  const hasLater = held && held.incident === document.incident && (held.seq ?? 0) > (document.seq ?? 0);
  if (kind === "situation" || ownPaper(draft, kind) || hasLater || (own && train !== own)) return;
  draft.documents[kind] = text;
  if (kind !== "instruction") return;
  const given = [...records.values()].find((held) => held.about === digest && held.kind === "acknowledgement");
  if (given?.origin === "here") draft.documents.acknowledgement = given.code;
  else draft.mustAcknowledge = awaitsHisAcknowledgement(draft) && positionIn(draft).step?.widget !== "receive";
}

/** With no `taken`, a code that differs is only kept for the screen that asks him. */
export function join(incident: Incident, code: Code, taken?: string[]): Promise<void> {
  const { document } = code;
  return update(incident, async (draft) => {
    const { draft: after, differences } = compared(draft, code, taken ?? []);
    if (differences.length && !taken) {
      draft.comparing = code.text;
      return [];
    }
    const [{ mustTell }, ownTrain] = [draft, draft.details.train];
    takeChange(draft, { ...after, comparing: undefined });
    // What he has kept must go back to the other phone. A blank that was filled is no news to anyone.
    const isKeepingSome = differences.some(([id]) => !taken?.includes(id) && !taken?.includes(instead(id)));
    const others = (taken?.length ? draft.mustTell : mustTell) ?? [];
    // Each phone keeps the edition that its incident began with, and a new one may have come in between.
    const hasOtherRules = document.rules && document.rules !== packOf(draft).railway?.mark;
    const news = [...(isKeepingSome ? ["his-phone"] : []), ...(hasOtherRules ? ["other-rules"] : [])];
    draft.mustTell = [...new Set([...others.filter((who) => !["crew", "his-phone"].includes(who)), ...news])];
    if (draft.details.train !== ownTrain) draft.trainIsScanned = true;
    keepPaper(draft, code);
    if (!canBeJoined(code) || asCode(draft.details.train) !== (document.train ?? asCode(draft.details.train)))
      return [];
    // How long the train had stood by the other phone's own clock, which may not be this one's.
    const stood = document.at - Number(document.stopped_at ?? document.at);
    draft.startedAt = Math.min(draft.startedAt, phoneTime() - stood);
    const entry = { step: JOINED, answer: "agreed" };
    draft.log.push({ ...entry, at: phoneTime(), heard: [document.incident ?? "", document.seq ?? 0] });
    const record = await write(draft, { kind: "step", ...entry, incident: document.incident, joins: draft.id });
    return [record, ...(await papersDue(draft))];
  });
}
