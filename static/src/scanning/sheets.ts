// Which of the codes in view belong together.
import { readCode } from "../code/code";

/** A code, and then each acknowledgement that names it by its digest. */
export type Sheet = [paper: string, ...acknowledgements: string[]];

function acknowledges(text: string, paper: string): boolean {
  const says = readCode(text)?.document;
  return says?.kind === "acknowledgement" && says.about === readCode(paper)?.digest;
}

export function sheetsOf(texts: string[]): Sheet[] {
  return texts
    .filter((text) => !texts.some((paper) => acknowledges(text, paper)))
    .map((paper) => [paper, ...texts.filter((text) => acknowledges(text, paper))]);
}
