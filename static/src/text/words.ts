import { language } from "../device/preferences";
import type { Facts, Section, Station } from "../pack/shapes";
import { shipped } from "../pack/shipped";

export { momentText, timeText } from "./time";

const earlierHindi: Record<string, string> = {};
const labels = new Map(Object.entries(shipped.labels));

/** For an incident that began on an earlier release, whose sentences may since have changed. */
export function learnHindi(more: Record<string, string>): void {
  Object.assign(earlierHindi, more);
}

function inHindi(message: string): string | undefined {
  // A name such as "constructor" finds a function, not a sentence.
  return [shipped.hindi[message], earlierHindi[message]].find((found) => typeof found === "string");
}

export function t(message: string, values: Record<string, string | number> = {}, tongue = language()): string {
  const template = (tongue === "hi" && inHindi(message)) || message;
  return template.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
}

export function label(term: string): string {
  const english = labels.get(term);
  return english ? t(english) : term;
}

/** A rule's number, or the words for a statement that rests on no rule. */
export function basisText(basis: string, facts: Facts = {}): string {
  if (basis.startsWith("SR ")) return t("Zonal rule {number}", { number: basis });
  return labels.has(basis) ? label(basis) : t("Rule {number}", { number: t(basis, facts) });
}

export function stationName(station: Station): string {
  return (language() === "hi" && station.name_hi) || station.name;
}

export function sectionName(section: Section): string {
  return section.ends.map(stationName).join(" – ");
}

export function spanText(seconds: number): string {
  const minutes = Math.round(Math.abs(seconds) / 60);
  if (minutes < 120) return t("{count} min", { count: minutes });
  if (minutes < 48 * 60) return t("{count} hours", { count: Math.round(minutes / 60) });
  return t("{count} days", { count: Math.round(minutes / 60 / 24) });
}
