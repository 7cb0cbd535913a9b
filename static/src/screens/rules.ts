import { html } from "lit-html";
import { shipped } from "../pack/shipped";
import { asciiDigits, tidy } from "../text/typed";
import { t } from "../text/words";
import { badge, heading, notice, remember, scratch, textField, type View } from "../widgets/controls";

/** Every word must be found, in the number or in either language. "Rule 12.10(1)" finds 12.10. */
function matches(query: string, [number, summary]: [string, string]): boolean {
  const searched = `rule नियम gr sr ${number} ${summary} ${shipped.hindi[summary] ?? ""}`.toLowerCase();
  const words = asciiDigits(tidy(query)).toLowerCase().replace(/(\d),(\d)/g, "$1.$2").replace(/\(\w*\)?/g, "").split(" ");
  return words.every((word) => (/^\d+\.\d*$/.test(word) ? number.split(", ").some((one) => one.startsWith(word)) : searched.includes(word)));
}

export function rulesScreen(): View {
  const query = scratch.get("query") ?? "";
  const found = shipped.summaries.filter((summary) => matches(query, summary));
  return html`${heading(t("Look up a rule"))}
    ${textField("query", t("Rule number or word"), query, (text) => remember("query", text), { hint: t("These are our own summaries, not the rules’ text.") })}
    ${notice("plain", !found.length && t("Nothing matches. Try a number such as 12.10, or one word."))}
    <ul class="card lines summaries" ?hidden=${!found.length}>${found.map(([number, summary]) => html`<li>${badge(number)} ${t(summary)}</li>`)}</ul>`;
}
