// Choosing a section, from a few or from thousands.
import { html, nothing } from "lit-html";
import type { Section } from "../pack/shapes";
import { tidy } from "../text/typed";
import { sectionName, stationName, t } from "../text/words";
import { remember, scratch, selectField, textField, type View } from "./controls";

const MOST_LISTED = 20;

export function matching(listed: Section[], query: string): Section[] {
  const words = tidy(query).toLowerCase().split(/[ –-]+/);
  const searched = ({ code, ends }: Section): string => [code, ...ends.flatMap(({ name, name_hi }) => [name, name_hi])].join(" ").toLowerCase();
  return query ? listed.filter((section) => words.every((word) => searched(section).includes(word))) : listed;
}

function ways(section: Section, withDirection: boolean): [string, string][] {
  if (!withDirection || section.system === "one-train") return [[section.code, sectionName(section)]];
  const [base, far] = section.ends;
  return [[base, far] as const, [far, base] as const].map(([from, to]) => [`${section.code} ${to.code}`, `${stationName(from)} → ${stationName(to)}`]);
}

/** With `to` given, even as "", the direction is chosen along with the section. */
export function sectionPicker(listed: Section[], present: Section | undefined, to: string | undefined, chosen: (section: Section | undefined, to: string) => unknown): View {
  const found = matching(listed, scratch.get("section-search") ?? "").filter(({ code }) => code !== present?.code);
  const offered = [...(present ? [present] : []), ...found.slice(0, MOST_LISTED)];
  const options = offered.flatMap((section) => ways(section, to !== undefined));
  const value = options.find(([option]) => [present?.code, `${present?.code} ${to}`].includes(option))?.[0] ?? "";
  const choose = (option: string): unknown => {
    const [code, end = ""] = option.split(" ");
    return chosen(offered.find((section) => section.code === code), end);
  };
  const hint = found.length > MOST_LISTED ? t("And {count} more.", { count: found.length - MOST_LISTED }) : "";
  return html`${listed.length > MOST_LISTED ? textField("section-search", t("Find a section"), "", (text) => remember("section-search", text), { hint }) : nothing}
    ${selectField("section", t("Section"), [["", t("Not known")], ...options], value, choose)}`;
}
