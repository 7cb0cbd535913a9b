// As much of a paper as is needed to hand it over or read it out.
import { html, nothing } from "lit-html";
import { isRelief } from "../chain/standing";
import { type Code, checkCode } from "../code/code";
import { type Doc, kindOf } from "../code/payload";
import { language } from "../device/preferences";
import { metresText } from "../guide/beliefs";
import { OWN_PROCEDURE } from "../guide/documents";
import { decide } from "../guide/walker";
import { shipped } from "../pack/shipped";
import { label, momentText, t } from "../text/words";
import { codeButton } from "./code-button";
import { notice, type View } from "./controls";
import { correctionMark, deliveryText, helpStationOf, isOutOfDate, markOf, named, paper, statementOf } from "./paper";

/** What an advice or memo says, as sentences that can be read out on a call. */
function report(document: Doc): string {
  const { train = "", engine_km = "?", rear_km, cause, note, doubt, hurt, beside, empty_posts } = document;
  const { section, to, holds, help_from, rear_metres, front_metres } = document;
  const place = rear_km
    ? t("Train {train} is stopped between km {engine} and km {rear}.", {
        train,
        engine: engine_km,
        rear: String(rear_km),
      })
    : t("Train {train} is stopped at km {km}.", { train, km: engine_km });
  const stop = language() === "hi" ? "।" : ".";
  const sentence = (term: unknown): unknown => term && label(String(term)) + stop;
  const row = (name: string, value: unknown): unknown => value && `${name}: ${value}${stop}`;
  const laid = (metres: unknown): unknown => Array.isArray(metres) && metres.length && metresText(metres);
  const doubted = doubt && t("Km doubted") + stop;
  const line = [
    section
      ?.split("-")
      .map((end) => named(document, end))
      .join(" – "),
    to && t("Towards {station}", { station: named(document, to) }),
  ];
  // Where it was bound for, and what help it wants, would mislead about vehicles that may be coming the other way.
  if (cause === "rolling") {
    const seen = t("They were last seen at km {km}, and may no longer be there.", { km: engine_km });
    const moving = t("Vehicles of train {train} are moving by themselves", { train }) + stop;
    return [sentence(hurt), moving, seen, doubted, row(t("Section"), line[0]), note].filter(Boolean).join(" ");
  }
  const { may_need_no_engine, is_accident } = decide(shipped, { trouble: "disabled", cause: String(cause) });
  const wantsEngine =
    cause && !OWN_PROCEDURE.includes(String(cause)) && may_need_no_engine === "no" && is_accident === "no";
  const unmanned =
    empty_posts && t("While the train waits for help: {posts}", { posts: String(sentence(empty_posts)) });
  return [
    sentence(hurt),
    sentence(beside),
    place,
    doubted,
    row(t("Section"), line.filter(Boolean).join(", ")),
    sentence(cause),
    help_from && t("Help is asked from {station}.", { station: helpStationOf(document) }),
    wantsEngine && t("An assisting engine is wanted."),
    row(t("On the train"), holds && label(String(holds))),
    row(t("Rear detonators"), laid(rear_metres)),
    row(t("Front detonators"), laid(front_metres)),
    unmanned,
    note,
  ]
    .filter(Boolean)
    .join(" ");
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

/** One that is out of date is always shown whole. */
export function paperInBrief(code: Code, { large = false, withQr = true, title = "" } = {}): View {
  const { document } = code;
  if (isOutOfDate(code)) return paper(code);
  const isReport = ["advice", "memo"].includes(document.kind);
  const about = [
    large && `${document.name || label(String(document.role ?? ""))} · ${momentText(document.at)}`,
    !document.drill && markOf(code),
    (document.kind === "advice" || isRelief(code)) && deliveryText(code.digest, true),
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
