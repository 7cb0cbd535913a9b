// Facts that nobody is asked for, because the section, the duty, or what has been typed or written gives them.
// They are worked out afresh each time, so a correction of any of those reaches them.
import { readCode } from "../code/code";
import type { Incident } from "../device/store";
import type { Facts, Pack } from "../pack/shapes";

/** The train may stand anywhere in the section, so it is taken to be on the steepest part. */
function gradientOf({ railway }: Pack, { section, known }: Incident): string | undefined {
  const steepest = section?.steepest;
  if (steepest === 0) return "easy";
  if (!steepest || !railway?.steep_one_in) return undefined;
  return steepest > railway.steep_one_in ? "easy" : known.train_kind;
}

/** How his own instruction was acknowledged. One that has been corrected since is seen to by a reminder. */
function acknowledgedBy({ id, documents }: Incident): string | undefined {
  const document = readCode(documents.acknowledgement)?.document;
  return document && readCode(documents.instruction)?.document.incident === id ? String(document.method) : undefined;
}

export function impliedFacts(pack: Pack, incident: Incident): Facts {
  const { section, details, documents } = incident;
  const implied = {
    cause: details.cause,
    has_paper: (documents.advice || documents.memo) && "yes",
    paper_held: ["advice", "memo"].find((kind) => documents[kind]),
    acknowledged: acknowledgedBy(incident),
    gradient: gradientOf(pack, incident),
    beside: section?.has_line_beside === false && "none",
  };
  return Object.fromEntries(Object.entries(implied).filter(([, value]) => value)) as Facts;
}
