// Whether an acknowledgement is the right person's, for the right train. The server checks again when it arrives.
import { type Code, NO_KEY } from "../code/code";
import { things } from "../kept/things";
import { records } from "../kept/work";
import { asCode } from "../text/typed";
import { label, t } from "../text/words";
import { correctionOf } from "./standing";

export const addresseeOf = ({ document }: Code): string => document.addressee ?? "loco-pilot";

function wrongRole(paper: Code, role?: string): string | undefined {
  const roles = { addressee: label(addresseeOf(paper)), role: label(role ?? "") };
  return role && role !== addresseeOf(paper) ? t("It is for the {addressee} to acknowledge, not the {role}.", roles) : undefined;
}

export function wrongTrain({ document }: Code, train: string): string | undefined {
  return asCode(train) === document.train ? undefined : t("This paper is for {train}, not for {other}.", { train: document.train ?? "", other: asCode(train) });
}

export function wrongName(paper: Code, name = ""): string | undefined {
  if (!asCode(name)) return t("This is needed.");
  return asCode(name) === asCode(paper.document.name ?? "") ? t("The writer cannot acknowledge his own paper.") : undefined;
}

/** Why whoever holds this phone may not acknowledge the paper, whatever he types. `part` is who he has said that he is. */
export function whyNotMine(paper: Code, part?: string): string | undefined {
  const isOwn = records.get(paper.digest)?.origin === "here";
  if (isOwn || (paper.kid !== NO_KEY && paper.kid === things.identity?.signer?.kid)) return t("The writer cannot acknowledge his own paper.");
  if (correctionOf(paper.digest, paper)) return t("It is superseded. Ask for the corrected paper.");
  return wrongRole(paper, part) ?? (paper.document.drill ? undefined : wrongRole(paper, things.identity?.person.role));
}

/** Why the writer of a paper must not take this as its acknowledgement. */
export function whyNotHis(acknowledgement: Code, paper: Code): string | undefined {
  const { about, train = paper.document.train ?? "", name, method } = acknowledgement.document;
  if (about !== paper.digest || method !== "own-phone") return t("That acknowledges another instruction. Let him scan this one.");
  const [key, writer] = [acknowledgement, paper].map(({ kid }) => things.trust?.keys.find((listed) => listed.kid === kid && listed.role));
  // The trust list has no staff numbers, so a person's second phone is known by his name and role.
  const isSamePerson = key && key.name === writer?.name && key.role === writer?.role;
  if (isSamePerson || (acknowledgement.kid !== NO_KEY && acknowledgement.kid === paper.kid)) return t("The writer cannot acknowledge his own paper.");
  if (!key && !name) return t("It gives no name. Let him acknowledge it again.");
  return wrongTrain(paper, train) ?? (key ? wrongRole(paper, key.role) : wrongName(paper, name));
}
