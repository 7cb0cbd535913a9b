// The sections that this phone knows, each one tap. A long list is searched.
import { html, nothing } from "lit-html";
import { sections } from "../kept/things";
import type { Section } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { label, sectionName, t } from "../text/words";
import { button, remember, scratch, textField, type View } from "./controls";
import { matching } from "./sections";

const MOST_SHOWN = 6;

function describe({ system, gauge }: Section): string {
  const worked = shipped.topics.find(({ id }) => id === "system")?.choices.find(({ id }) => id === system);
  return `${t(worked?.label ?? "")} · ${label(gauge)}`;
}

export function sectionButtons(chosen: (section: Section) => unknown): View {
  const [all, query] = [sections(), scratch.get("section-search") ?? ""];
  if (!all.length) return nothing;
  const isLong = all.length > MOST_SHOWN;
  const found = isLong && !query ? [] : matching(all, query);
  const more = found.length - MOST_SHOWN;
  const hint =
    more > 0
      ? t("And {count} more.", { count: more })
      : found.length
        ? ""
        : t("Type the name or code of either station.");
  return html`${isLong ? textField("section-search", t("Find a section"), "", (text) => remember("section-search", text), { hint }) : nothing}
    <div class="choices">
      ${found.slice(0, MOST_SHOWN).map((section) => button(sectionName(section), () => chosen(section), "answer", describe(section)))}
    </div>`;
}
