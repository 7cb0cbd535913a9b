// A list of orders. Each has a small mark for what it rests on, and a tap on the mark gives that in full.
import { html, nothing } from "lit-html";
import { ChevronRight, CircleDot, CircleParking, FileText, Flag, Megaphone, Phone, TriangleAlert } from "lucide-static";
import type { Facts, Line } from "../pack/shapes";
import { basisText, t } from "../text/words";
import { remember, scratch, type View } from "./controls";
import { icon } from "./icon";
import { asWritten, wordsOf } from "./zonal";

// The first that fits an order's English is drawn beside it. It only helps the eye, so a poor fit does no harm.
const ICONS: [RegExp, string][] = [
  [/^(If|Nobody|Do not|Someone|A train may)/, TriangleAlert],
  [/whistle/i, Megaphone],
  [/brake|wedge|secure/i, CircleParking],
  [/danger|red |flag/i, Flag],
  [/detonator/i, CircleDot],
  [/advice|memo|instruction|acknowledge|paper/i, FileText],
  [/call|telephone|Station Master/i, Phone],
];

/** A rule is its number. The other kinds are words, so that they can never be taken for one. */
function markOf({ basis, cites }: Line, facts: Facts): [kind: string, words: string] {
  if (cites || basis === "zonal" || basis.startsWith("SR ")) return ["zonal", t("SR")];
  if (basis === "precaution") return [basis, t("App")];
  return basis === "no-rule" ? [basis, t("No rule")] : ["rule", /[\d.]+/.exec(t(basis, facts))?.[0] ?? ""];
}

export function orderList(lines: Line[], names: Facts, facts: Facts): View {
  const item = (line: Line): View => {
    const [kind, mark] = markOf(line, facts);
    const [source, key] = [line.cites ? asWritten(line.cites) : basisText(line.basis, facts), `source ${line.text}`];
    const isOpen = Boolean(scratch.get(key));
    return html`<li>
      ${icon(ICONS.find(([words]) => words.test(line.text))?.[1] ?? ChevronRight)}
      <div>
        <button type="button" class="source ${kind}" aria-label="${mark}: ${source}" aria-expanded=${isOpen} @click=${() => remember(key, isOpen ? "" : "open")}><i>${mark}</i></button>
        ${wordsOf(line, names)} ${isOpen ? html`<small>${source}</small>` : nothing}
      </div>
    </li>`;
  };
  return lines.length ? html`<ul class="card orders">${lines.map(item)}</ul>` : nothing;
}
