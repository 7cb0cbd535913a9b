// As much of a paper as is needed to hand it over or read it out.
import { html, nothing } from "lit-html";
import { correctionOf } from "../chain/standing";
import { type Code, checkCode } from "../code/code";
import { type Doc, kindOf } from "../code/payload";
import { label, momentText, t, timeText } from "../text/words";
import { notice, type View } from "./controls";
import { correctionMark, deliveryText, howAcknowledged, markOf, paper, statementOf } from "./paper";
import { qr } from "./qr";

/** What an advice or memo says, as sentences that can be read out on a call. */
function report(document: Doc): string[] {
  const { train = "", engine_km = "?", rear_km, cause, note, doubt, hurt, empty_posts } = document;
  const place = rear_km
    ? t("Train {train} is stopped between km {engine} and km {rear}.", {
        train,
        engine: engine_km,
        rear: String(rear_km),
      })
    : t("Train {train} is stopped at km {km}.", { train, km: engine_km });
  const [injuries, why, posts] = [hurt, cause, empty_posts].map((term) => term && label(String(term)));
  const unmanned = posts && t("While the train waits for help: {posts}", { posts: String(posts) });
  return [injuries ? `${injuries}. ${place}` : place, doubt && t("Km doubted"), why, unmanned, note].flatMap((words) =>
    words ? String(words) : [],
  );
}

/** Only what is needed to hand it over or read it out. A superseded one is always shown whole. */
export function paperInBrief(code: Code, { large = false, withQr = true } = {}): View {
  const { document } = code;
  if (correctionOf(code.digest, code)) return paper(code);
  const kind = kindOf(document);
  const isInstruction = document.kind === "instruction";
  const to = {
    addressee: label(document.addressee ?? "loco-pilot"),
    train: document.train ?? "",
    km: document.engine_km ?? "?",
  };
  const [statement, ...rest] = ["advice", "memo"].includes(document.kind) ? report(document) : [statementOf(document)];
  const writer = [
    document.name || label(String(document.role ?? "")),
    large ? momentText(document.at) : timeText(document.at),
    !document.drill && markOf(code),
  ];
  return html`<article class="paper brief ${large ? "large" : ""}">
      <p class="hint">${isInstruction ? t("To the {addressee} of train {train}, at km {km}", to) : t(kind.title)}</p>
      <p class="statement">${statement}</p>
      ${rest.length ? html`<p>${rest.join(" · ")}</p>` : nothing}
      ${notice("bad", document.drill && markOf(code))} ${notice("warn", correctionMark(code))}
      ${withQr ? qr(code.text) : nothing}
      <p class="signed hint"><span>${writer.filter(Boolean).join(" · ")}</span> <span>${t("Check code")} <b class="check">${checkCode(code.digest)}</b></span></p>
    </article>
    ${isInstruction && withQr ? howAcknowledged(code) : nothing}
    ${document.kind === "advice" ? html`<p class="hint delivery">${deliveryText(code.digest, true)}</p>` : nothing}`;
}
