// The crew's written documents. Each is filled from what has already been answered or typed.
import { correctionOf } from "../chain/standing";
import { toHex } from "../code/bytes";
import { type Code, readCode } from "../code/code";
import { type Content, encodePayload, fieldOf, kindOf } from "../code/payload";
import type { Details, Incident } from "../device/store";
import { packOf } from "../kept/work";
import type { Facts } from "../pack/shapes";
import { asCode, lengthOf, tidy } from "../text/typed";
import { t } from "../text/words";
import { metresOnPaper } from "./detonators";
import { doubtAbout } from "./doubts";
import { placeOf } from "./place";
import { asPlace } from "./posts";

type Problems = Partial<Record<keyof Details, string>>;

export const PLACE_NEEDS = ["train", "engine_km"];
/** Causes that are chosen at the first question, because each has a procedure of its own. */
export const OWN_PROCEDURE = ["parted", "no-authority"];
export const ADVICE_NEEDS = [...PLACE_NEEDS, "cause"];
const NEEDS: Record<string, string[]> = { instruction: PLACE_NEEDS, recovery: ["train"] };
export const needsOf = (kind: string): string[] => NEEDS[kind] ?? ADVICE_NEEDS;

function tidied(details: Details): Record<string, string> {
  return {
    train: asCode(details.train),
    engine: asCode(details.engine ?? ""),
    engine_km: asPlace(details.engine_km),
    rear_km: asPlace(details.rear_km),
    cause: details.cause,
    note: tidy(details.note),
    name: tidy(details.name),
  };
}

/** A parted train's place is that of its rear portion, which has no engine. */
export const fieldName = (name: string, isParted: boolean): string =>
  isParted && name === "engine_km" ? t("Front of the rear portion, km") : t(fieldOf(name).label);

export function tooLong(name: string, value: string): string | undefined {
  const { limit } = fieldOf(name);
  return lengthOf(value) > limit ? t("Use at most {limit} characters.", { limit }) : undefined;
}

export function problemsOf(details: Details, needed = ADVICE_NEEDS): Problems {
  const found = Object.entries(tidied(details)).map(([name, value]) => [
    name,
    !value && needed.includes(name) ? t("This is needed.") : tooLong(name, value),
  ]);
  return Object.fromEntries(found.filter(([, problem]) => problem));
}

/** The third release's pack has only the answer to the first question. */
export const isAccident = (facts: Facts): boolean => (facts.is_accident ?? facts.accident) === "yes";

/** A train that has parted, or has no authority, is not asked for a cause. */
export function withCause({ details }: Incident, facts: Facts): Details {
  return [...OWN_PROCEDURE, "rolling"].includes(facts.trouble ?? "") ? { ...details, cause: facts.trouble as string } : details;
}

/** Undefined until the particulars have been given. */
export function contentFor(kind: string, incident: Incident, facts: Facts): Content | undefined {
  const details = withCause(incident, facts);
  if (Object.keys(problemsOf(details, needsOf(kind))).length) return undefined;
  const place = placeOf(incident, facts);
  const all: Content = {
    ...tidied(details),
    doubt: doubtAbout(incident, facts),
    kind,
    section: place.section?.code,
    to: place.stations.front?.code,
    hurt: isAccident(facts) || facts.hurt === "hurt" ? facts.hurt : undefined,
    beside: isAccident(facts) && facts.beside && facts.beside !== "none" ? `beside-${facts.beside}` : undefined,
    empty_posts: facts.empty_posts,
    holds: facts.holds,
    help_from: facts.help_from,
    role: facts.me || facts.role,
    addressee: facts.stays,
    rests_on: readCode(incident.documents.advice)?.digest,
    ...metresOnPaper(incident),
  };
  // A paper has the rows of the release that its incident began on, so that an update alone corrects nothing.
  const { shown } = packOf(incident).kinds[kind] ?? kindOf(all);
  return { ...Object.fromEntries(Object.entries(all).filter(([name]) => shown.includes(name))), kind };
}

export function saysTheSame(content: Content, written: Code | null): boolean {
  if (!written) return false;
  // A paper is not rewritten only to add its writer's part, or the link to the advice that the first release left out.
  const earlier = Object.fromEntries(Object.keys(content).map((name) => [name, written.document[name] ?? (["rests_on", "role"].includes(name) ? content[name] : undefined)]));
  return toHex(encodePayload(content)) === toHex(encodePayload({ ...earlier, kind: content.kind }));
}

/** What the messenger shows at the station: his own advice, or the paper that he scanned. */
export function carriedBy({ documents }: Incident): Code | null {
  const held = [documents.memo, documents.advice].flatMap((text) => readCode(text) ?? []);
  return held.find((code) => !correctionOf(code.digest, code)) ?? held[0] ?? null;
}

/** An acknowledgement counts only for the instruction as it now stands. */
export function acknowledgementOf({ documents }: Incident): Code | undefined {
  const acknowledgement = readCode(documents.acknowledgement);
  return acknowledgement && acknowledgement.document.about === readCode(documents.instruction)?.digest ? acknowledgement : undefined;
}

/** The fields that make a paper the correction of an earlier one. */
export function correcting(earlier: Code | null, content: Content): Partial<Content> {
  const was = earlier?.document.engine_km;
  return { replaces: earlier?.digest, was_km: was === content.engine_km ? undefined : was };
}

export function acknowledging({ digest, document }: Code, method: string, name: string): Content {
  const { train, section, drill, incident = document.id, addressee = "loco-pilot" } = document;
  // It repeats what is acknowledged, so that it can be read without the paper that it answers.
  const { assists, engine_km, rear_km, speed, night_speed } = document;
  const repeated = { acknowledges: document.kind, assists, engine_km, rear_km, speed, night_speed };
  return { kind: "acknowledgement", ...repeated, about: digest, incident, train, section, drill, method, role: addressee, name: tidy(name) };
}
