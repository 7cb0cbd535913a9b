import { html, nothing } from "lit-html";
import type { Line } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { plain, searchWords } from "../text/search-words";
import { asciiDigits, tidy } from "../text/typed";
import { t } from "../text/words";
import { heading, notice, remember, scratch, textField, type View } from "../widgets/controls";
import { editionName, sourceOf, wordsOf, zonalLines } from "../widgets/zonal";

interface Entry extends Line {
  /** What it is about, where its words alone do not say. */
  subject?: string;
}

/** Every word must be found, in the number or in either language. "Rule 12.10(1)" finds 12.10. */
function matches(words: string[][], { basis, text, cites = basis, subject = "" }: Entry): boolean {
  const inBoth = [cites, subject, text].map((english) => `${english} ${shipped.hindi[english] ?? ""}`);
  const searched = plain(`rule नियम gr sr ${inBoth.join(" ")}`);
  const numbers = cites.match(/\d+\.[\d.]+/g) ?? [];
  const isFound = (word: string): boolean => (/^\d+\.[\d.]*$/.test(word) ? numbers.some((one) => one.startsWith(word)) : searched.includes(word));
  return words.every((forms) => forms.some(isFound));
}

function listed(entries: Entry[], name: string): View {
  const one = (entry: Entry): View =>
    html`<li>${sourceOf(entry)} ${entry.subject ? html`<b>${t(entry.subject)}:</b>` : nothing} ${wordsOf(entry)}</li>`;
  return entries.length ? html`<ul class="card lines ${name}">${entries.map(one)}</ul>` : nothing;
}

export function rulesScreen(): View {
  const query = scratch.get("query") ?? "";
  const words = searchWords(asciiDigits(tidy(query)).replace(/(\d),(\d)/g, "$1.$2").replace(/\(\w*\)?/g, ""));
  const general = shipped.summaries.map(([basis, text]) => ({ basis, text, when: {} })).filter((entry) => matches(words, entry));
  const zonal = shipped.railway.places
    .flatMap(({ place, subject }) => zonalLines(place).map((line) => ({ ...line, subject })))
    .filter((entry) => matches(words, entry));
  return html`${heading(t("Look up a rule"))}
    ${textField("query", t("Rule number or word"), query, (text) => remember("query", text), { hint: t("These are our own summaries, not the rules’ text.") })}
    ${notice("plain", !general.length && !zonal.length && t("Nothing matches. Try a number such as 12.10, or one word."))}
    ${listed(general, "summaries")}
    ${zonal.length ? html`<h2 class="caption">${t("Zonal rules")}: ${editionName()}</h2>` : nothing}
    ${listed(zonal, "zonal-rules")}`;
}
