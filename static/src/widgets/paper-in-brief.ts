// As much of a paper as is needed to hand it over or read it out.
import { html, nothing } from "lit-html";
import { correctionOf } from "../chain/standing";
import { type Code, checkCode } from "../code/code";
import { type Doc, kindOf } from "../code/payload";
import { language } from "../device/preferences";
import { label, momentText, t } from "../text/words";
import { codeButton } from "./code-button";
import { notice, type View } from "./controls";
import { correctionMark, deliveryText, markOf, paper, statementOf } from "./paper";

/** What an advice or memo says, as sentences that can be read out on a call. */
function report(document: Doc): string {
  const { train = "", engine_km = "?", rear_km, cause, note, doubt, hurt, beside, empty_posts } = document;
  const place = rear_km
    ? t("Train {train} is stopped between km {engine} and km {rear}.", {
        train,
        engine: engine_km,
        rear: String(rear_km),
      })
    : t("Train {train} is stopped at km {km}.", { train, km: engine_km });
  const stop = language() === "hi" ? "।" : ".";
  const sentence = (term: unknown): unknown => term && label(String(term)) + stop;
  const unmanned =
    empty_posts && t("While the train waits for help: {posts}", { posts: String(sentence(empty_posts)) });
  const doubted = doubt && t("Km doubted") + stop;
  return [sentence(hurt), sentence(beside), place, doubted, sentence(cause), unmanned, note].filter(Boolean).join(" ");
}

export const addressOf = (document: Doc): string =>
  t("To the {addressee} of train {train}, at km {km}", {
    addressee: label(document.addressee ?? "loco-pilot"),
    train: document.train ?? "",
    km: document.engine_km ?? "?",
  });

export const marksOf = (code: Code): unknown => [
  notice("bad", code.document.drill && markOf(code)),
  correctionMark(code) ? html`<p class="error">${correctionMark(code)}</p>` : nothing,
];

/** A superseded one is always shown whole. */
export function paperInBrief(code: Code, { large = false, withQr = true, title = "" } = {}): View {
  const { document } = code;
  if (correctionOf(code.digest, code)) return paper(code);
  const isReport = ["advice", "memo"].includes(document.kind);
  const about = [
    large && `${document.name || label(String(document.role ?? ""))} · ${momentText(document.at)}`,
    !document.drill && markOf(code),
    document.kind === "advice" && deliveryText(code.digest, true),
  ];
  return html`<article class="paper brief ${large ? "large" : ""}">
      <p class="signed hint">
        <span>${title || (document.kind === "instruction" ? addressOf(document) : t(kindOf(document).title))}</span>
        <b class="check" title=${t("Check code")}>${checkCode(code.digest)}</b>
      </p>
      <p class=${isReport ? "" : "statement"}>${isReport ? report(document) : statementOf(document)}</p>
      ${marksOf(code)}
      <p class="signed hint delivery">${about.filter(Boolean).join(" · ")}</p>
    </article>
    ${withQr ? codeButton(code) : nothing}`;
}
