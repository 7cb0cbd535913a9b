// What a new edition of the railway's rules changes for this phone's owner, and his acknowledgement of it.
import { asRecords, make } from "../kept/outbox";
import { keepThings, owner, things } from "../kept/things";
import { save } from "../kept/work";
import type { Said } from "../pack/shapes";
import { shipped } from "../pack/shipped";

export interface ChangedOrder {
  subject: string;
  /** Each is the words and their citation in English, and then both in Hindi. It is empty where nothing is said. */
  before: string[];
  after: string[];
}

// The Hindi is kept beside the English, because a later pack will not have it.
const inBothLanguages = (said: Said): string[] =>
  [...said, ...said.map((english = "") => shipped.hindi[english] ?? english)] as string[];

const canSign = (): boolean => Boolean(things.identity?.signer?.enrolled);

/** One that could not be signed is asked for again once it can be, because only a signed one tells who gave it. */
export function isAcknowledgementDue(): boolean {
  const read = things.rulesRead?.[owner()];
  const isCrew = shipped.crew_roles.includes(things.identity?.person.role ?? "guard");
  return (
    isCrew && shipped.railway.was_adopted && (read?.mark !== shipped.railway.mark || (!read.isSigned && canSign()))
  );
}

/** Since the edition that he last acknowledged, however many he has missed. With no part known, it is every part's. */
export function changedOrders(parts: string[]): ChangedOrder[] {
  const read = things.rulesRead?.[owner()];
  return shipped.railway.places
    .filter(({ readers }) => readers.some((reader) => (parts.length ? parts : shipped.crew_roles).includes(reader)))
    .map(({ place, subject, said, at_first = said }) => ({
      subject,
      before: read ? (read.said[place] ?? []) : inBothLanguages(at_first),
      after: inBothLanguages(said),
    }))
    .filter(({ before, after }) => before.join("\n") !== after.join("\n"));
}

/** It waits in the outbox like any other record, so it needs no network. */
export async function acknowledgeRules(): Promise<void> {
  const { mark, places } = shipped.railway;
  const isSigned = canSign();
  if (isSigned) await save(undefined, asRecords(await make({ kind: "rules-read", about: mark })));
  const said = Object.fromEntries(places.map((one) => [one.place, inBothLanguages(one.said)]));
  await keepThings({ rulesRead: { ...things.rulesRead, [owner()]: { mark, isSigned, said } } });
}
