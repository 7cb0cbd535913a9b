// Writing an incident's papers, and writing them again as corrections when what they say has changed.
import { type Code, readCode } from "../code/code";
import type { Content } from "../code/payload";
import type { Incident } from "../device/store";
import { make, type Sourced } from "../kept/outbox";
import { incidents, packOf } from "../kept/work";
import type { Facts } from "../pack/shapes";
import { contentFor, correcting, saysTheSame } from "./documents";
import { believedIn, positionIn } from "./position";
import { packSituation } from "./situation";
import { topicsOf, withoutGuesses } from "./topics";

// The advice comes first, because the others rest on it.
const OWN_PAPERS = ["advice", "memo", "instruction", "recovery"];
// The widgets whose step writes its document. The last two are the first release's.
const WRITING = ["sending", "handing", "acknowledgement", "recovery", "document", "show-again"];
const ESSENTIALS = ["train", "section", "engine_km", "rear_km", "cause", "holds", "help_from"];
const TYPING = ["place", "cause", "particulars"];

export function write(draft: Incident, content: Content): Promise<Sourced> {
  // An incident's report names the edition of the railway's rules that guided it, and a phone that joins compares it.
  const rules = ["step", "advice", "memo", "instruction"].includes(content.kind)
    ? packOf(draft).railway?.mark
    : undefined;
  return make({ rules, incident: draft.id, seq: ++draft.seq, drill: draft.drill && true, ...content });
}

export function ownPaper({ id, documents }: Incident, kind: string): Code | null {
  const code = readCode(documents[kind]);
  return code?.document.incident === id ? code : null;
}

export const hasWritten = (incident: Incident): boolean => OWN_PAPERS.some((kind) => ownPaper(incident, kind));

export const situationOf = (incident: Incident, facts: Facts): string =>
  packSituation(withoutGuesses(packOf(incident), facts));

const protectionOn = (paper: Code | null): Partial<Content> =>
  Object.fromEntries(
    ["front_metres", "rear_metres", "empty_posts", "holds"].map((name) => [name, paper?.document[name]]),
  );

const contradicts = (content: Content | undefined, { document }: Code): boolean =>
  ESSENTIALS.some((name) => document[name] && document[name] !== content?.[name]);

/** Whether the advice is his to send, and one that he scanned says what he has since put right. */
function contradictsScannedAdvice(draft: Incident, facts: Facts): boolean {
  const scanned = facts.leads === "yes" && facts.help_from && readCode(draft.documents.advice);
  const content = scanned && contentFor("advice", draft, facts);
  return Boolean(scanned && content && contradicts(content, scanned));
}

/** Whether this paper of his own is known to be wrong, and has no correction yet. */
export function awaitsCorrection(code: Code): boolean {
  const { kind, incident: id = "" } = code.document;
  const incident = ["advice", "memo", "instruction"].includes(kind) && incidents.get(id);
  if (!incident || incident.closed || incident.documents[kind] !== code.text) return false;
  const { facts } = believedIn(incident);
  return (kind === "instruction" && facts.going === "no") || contradicts(contentFor(kind, incident, facts), code);
}

async function bringUpToDate(draft: Incident, kind: string, facts: Facts): Promise<Sourced[]> {
  const [content, earlier] = [contentFor(kind, draft, facts), ownPaper(draft, kind)];
  if (!content || saysTheSame(content, earlier)) return [];
  const joining = { situation: situationOf(draft, facts), stopped_at: draft.startedAt };
  const code = await write(draft, { ...content, ...correcting(earlier, content), ...joining });
  const before = readCode(draft.documents[kind]);
  draft.documents[kind] = code.text;
  // More detonators are no reason to try again a station that he has not reached.
  const isNews = facts.advised === "yes" || !saysTheSame({ ...content, ...protectionOn(earlier) }, earlier);
  if (before && kind === "advice" && isNews) {
    if (!draft.mustResend) draft.lastSent = before.digest;
    draft.mustResend = true;
  }
  return [code];
}

/**
 * Writes the paper that he has asked for or the present step's, and corrects the others.
 * One correction waits for all the questions before it.
 */
export async function papersDue(draft: Incident, wanted?: string): Promise<Sourced[]> {
  const [{ step }, { facts }] = [positionIn(draft), believedIn(draft)];
  if (!step || (TYPING.includes(step.widget) && !wanted)) return [];
  const isAsking = topicsOf(packOf(draft)).some(({ id }) => id === step.id);
  const due = wanted ?? (WRITING.includes(step.widget) ? step.document : "");
  const isStillWanted = (kind: string): boolean =>
    !isAsking &&
    // A paper that named a station waits until he has chosen again.
    Boolean(facts.help_from || !ownPaper(draft, kind)?.document.help_from) &&
    (kind !== "recovery" || ["yes", "before"].includes(facts.recovered ?? "")) &&
    // Once he has left, the instruction is with the man who signed it, and its words still hold.
    (kind !== "instruction" ||
      (facts.going !== "no" && !facts.rides && step.where !== "walking" && step.where !== "station"));
  const made: Sourced[] = [];
  for (const kind of OWN_PAPERS) {
    const isHis = ownPaper(draft, kind) || (kind === "advice" && contradictsScannedAdvice(draft, facts));
    if (kind === due || (isHis && isStillWanted(kind))) {
      // The phone may only have been handed to another of the crew, who is not its writer.
      const writer =
        kind !== due && kind !== "instruction" && facts.writes === "no" && ownPaper(draft, kind)?.document.role;
      made.push(...(await bringUpToDate(draft, kind, writer ? { ...facts, me: String(writer) } : facts)));
    }
  }
  return made;
}
