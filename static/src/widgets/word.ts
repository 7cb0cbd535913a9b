// The server's word about the advice and the help, and how old it is. It changes no order.
import { html, nothing } from "lit-html";
import { CircleCheck, TriangleAlert } from "lucide-static";
import { language } from "../device/preferences";
import { phoneTime, type Things, type Worded, type WordLine } from "../device/store";
import { things } from "../kept/things";
import { spanText, t, timeText } from "../text/words";
import type { View } from "./controls";
import { icon } from "./icon";

type Heard = NonNullable<Things["word"]>;

// A phone with a network asks many times in this long.
const FRESH_SECONDS = 60;

export const wordOf = (stop?: string): Heard | undefined => (things.word?.stop === stop ? things.word : undefined);

const said = (words: Worded | null): string => words?.[language() === "hi" ? "hi" : "en"] ?? "";
const isOld = ({ heardAt }: Heard): boolean => Math.abs(phoneTime() - heardAt) >= FRESH_SECONDS;

/** Outside any live region, so that a screen reader does not say it at every asking. */
function age(word: Heard): View {
  const time = timeText(word.time);
  const words = isOld(word)
    ? t("As known at {time}, {span} ago. It may have changed.", { time, span: spanText(phoneTime() - word.heardAt) })
    : t("As known at {time}", { time });
  return html`<p class="age ${isOld(word) ? "old" : ""}">${words}</p>`;
}

const remarks = (word: Heard): string => word.remarks.map(said).join(" ");

/** Nothing until an engine has been given an authority. */
export function wordInBrief(stop?: string): View {
  const word = wordOf(stop);
  if (!word?.headline) return nothing;
  return html`<div class="notice word ${word.is_coming && !isOld(word) ? "good" : "warn"}">
    <div role="status"><p>${said(word.side)}</p><b>${said(word.headline)}</b><p>${remarks(word)}</p></div>${age(word)}
  </div>`;
}

/** What `wordInBrief` leaves out. */
export function wordInFull(word: Heard, withProgress: boolean): View {
  const lines = [...(withProgress ? word.progress : []), ...word.engines.slice(0, -1)];
  const row = (line: WordLine): View =>
    html`<li class=${line.is_good ? "good" : "warn"}>${icon(line.is_good ? CircleCheck : TriangleAlert)}<span>${said(line)}</span>${line.at ? timeText(line.at) : ""}</li>`;
  if (!lines.length) return nothing;
  return html`<div class="card word">
    <div role="status"><ul>${lines.map(row)}</ul>${word.headline ? nothing : html`<p>${remarks(word)}</p>`}</div>
    ${word.headline ? nothing : age(word)}
  </div>`;
}
