// A document on the screen: its words, its check code and its QR.
import { html, nothing } from "lit-html";
import { CloudFog, MapPin, UserRoundX } from "lucide-static";
import { type Correction, compared, correctionOf, isRelief, newsOf } from "../chain/standing";
import { type Code, checkCode, NO_KEY, readCode } from "../code/code";
import { type Doc, fieldOf, kindOf } from "../code/payload";
import { background } from "../device/offline";
import { fieldName } from "../guide/documents";
import { awaitsCorrection } from "../guide/papers";
import { sections } from "../kept/things";
import { isStored, records } from "../kept/work";
import { label, momentText, stationName, t, timeText } from "../text/words";
import { codeButton } from "./code-button";
import { badge, notice, rows, type View } from "./controls";
import { icon } from "./icon";
import { qr } from "./qr-view";
import { particularsOf, reliefCard } from "./relief";
import { answerTo, sheetFor, stationAsked, strokesOf } from "./sheet";
import { drawnSignature } from "./signature";
import { sourceOf, wordsOf, zonalLines } from "./zonal";

/** A station of the document's section, by name if this phone has that section. */
export function named({ section }: Doc, station = ""): string {
  const end = sections()
    .find(({ code }) => code === section)
    ?.ends.find(({ code }) => code === station);
  return end ? stationName(end) : station;
}

/** The station that a paper's writer asks for help: by name if the paper says which way the train was going. */
export function helpStationOf(document: Doc): string {
  const asked = stationAsked(document);
  if (asked) return named(document, asked);
  return document.help_from === "front" ? t("the station ahead") : t("the station behind");
}

export const statementOf = (document: Doc): string =>
  t(kindOf(document).statement, { station: helpStationOf(document) });

function valueText(document: Doc, name: string): string {
  const value = document[name];
  if (["station", "to", "clear_to"].includes(name)) return named(document, String(value));
  if (name === "help_from") return helpStationOf(document);
  switch (fieldOf(name).type) {
    case "term":
      return label(String(value));
    case "time":
      return momentText(Number(value));
    case "bytes":
      return checkCode(String(value));
    default:
      return Array.isArray(value) ? value.join(", ") : String(value);
  }
}

export function rowsOf(document: Doc): [string, string][] {
  const present = kindOf(document).shown.filter((name) => name in document);
  return present.map((name) => [fieldName(name, document.cause === "parted"), valueText(document, name)]);
}

export const numberOf = (document: Doc): string =>
  document.serial
    ? `${document.station}-${document.desk ? `${document.desk}-` : ""}${kindOf(document).letter}${String(document.serial).padStart(4, "0")}`
    : "";

/** What must be said of a document wherever it goes. */
export function markOf({ document, kid }: Code): string {
  if (document.drill) return t("Drill only, not a real document");
  return kid === NO_KEY ? t("Not digitally signed") : "";
}

export function correctionMark({ document }: Code): string {
  return document.replaces ? t("CORRECTION of {code}", { code: checkCode(document.replaces) }) : "";
}

export function whenItGoes(): string {
  return background.uploads
    ? t("If crewapp is closed, the browser tries only a few times to send it. Open crewapp where there is a network.")
    : t("It goes only while crewapp is open and has a network.");
}

export function deliveryText(digest: string, inBrief = false): string {
  const record = records.get(digest);
  const { seen_at, seen_station } = newsOf(digest);
  if (!record || record.state === "kept") return "";
  if (record.state === "sent" && seen_at) {
    const seen = { time: timeText(seen_at), station: seen_station ?? "" };
    return seen_station
      ? t("Seen by the Station Master at {time} ({station})", seen)
      : t("Seen by Control at {time}", seen);
  }
  if (record.state === "sent")
    return record.kind === "advice" ? t("Sent to the server. It may not have been read yet.") : t("Sent to the server");
  if (record.state === "rejected") return t("The server refused this record");
  return isStored(record)
    ? `${t("Digital copy not sent yet")}${inBrief ? "" : `. ${whenItGoes()}`}`
    : t("Digital copy not sent, and not saved on this phone");
}

/** Such a paper is not sent, printed or read out. */
export const isOutOfDate = (code: Code): boolean => Boolean(correctionOf(code.digest, code)) || awaitsCorrection(code);

export function standingText(digest: string, code = readCode(records.get(digest)?.code) ?? undefined): string {
  const standing = correctionOf(digest, code) ? t("Superseded") : code && awaitsCorrection(code) && t("Out of date");
  return [standing, deliveryText(digest, true)].filter(Boolean).join(" · ");
}

/** The relief Loco Pilot's own questions come first: where he will meet the train, and how fast he may go. */
export function reliefBriefing(document: Doc): View {
  const names = { from: named(document, document.station), beyond: named(document, document.to) };
  const clearTo =
    document.clear_to &&
    t("Take the disabled train to {station}.", { station: named(document, String(document.clear_to)) });
  return html`${reliefCard({ ...particularsOf(document), ...names })}
    ${rows(
      clearTo && html`<p class="row">${icon(MapPin)}<span>${clearTo}</span></p>`,
      document.empty_posts &&
        html`<p class="row">${icon(UserRoundX)}<span>${label(String(document.empty_posts))}</span></p>`,
      ...zonalLines("relief_in_fog").map(
        (line) => html`<p class="row">${icon(CloudFog)}<span>${wordsOf(line)} ${sourceOf(line)}</span></p>`,
      ),
    )}`;
}

function howAcknowledged(instruction: Code): View {
  if (instruction.document.drill) return nothing;
  const given = answerTo(instruction);
  return given
    ? notice("good", t("Acknowledged by {name}", { name: given.document.name ?? "" }))
    : notice("warn", t("Not yet acknowledged"));
}

export function fingerSignature({ document }: Code): View {
  const strokes = strokesOf(document);
  return strokes ? drawnSignature(strokes) : nothing;
}

export function whatIsCorrected(document: Doc, correction: Correction): string {
  const { was, km } = compared(document, correction);
  if (km === "?") return "";
  if (km.includes(";")) return t("Reports differ on where the train is: km {places}.", { places: km });
  return km === was
    ? t("Something other than the km has been corrected.")
    : t("The train is now reported at km {km}.", { km });
}

/** A paper is longer than the screen, which would cut its codes in half. They are on it only when it is printed. */
function codeButtons(code: Code): View {
  const answer = code.document.kind === "instruction" && answerTo(code);
  return html`<div class="pair">${codeButton(code)} ${answer ? codeButton(answer, { words: t("Show the acknowledgement’s code") }) : nothing}</div>`;
}

/** A crew's paper is its sheet. A station's is a card, and so is one under a verdict, which has no QR. */
export function paper(code: Code, { withQr = true, withBriefing = true } = {}): View {
  if (withQr && awaitsCorrection(code)) {
    const why = t("You have changed an answer since this was written. Do not pass it on. Go on with My orders.");
    return html`${notice("bad", html`<b>${t("Out of date")}</b><br />${why}`)} ${paper(code, { withQr: false })}`;
  }
  const { document } = code;
  const kind = kindOf(document);
  const correction = correctionOf(code.digest, code);
  const briefing = isRelief(code) && withBriefing && !correction ? reliefBriefing(document) : nothing;
  const delivery = html`<p class="hint delivery">${deliveryText(code.digest)}</p>`;
  const sheet = withQr && sheetFor(code);
  const codes = withQr && !correction ? codeButtons(code) : nothing;
  if (sheet) return html`${briefing} ${codes} ${sheet === "loading" ? nothing : sheet.element} ${delivery}`;
  return html`${briefing} ${codes}
  <article class="paper ${correction ? "superseded" : ""}">
    <h2>${t(kind.title)} ${numberOf(document)}</h2>
    ${kind.basis ? badge(kind.basis) : nothing} ${notice(document.drill ? "bad" : "warn", markOf(code))}
    ${correction ? notice("bad", html`<b>${t("SUPERSEDED: do not act on this paper")}</b><br />${whatIsCorrected(document, correction)}`) : notice("warn", correctionMark(code))}
    ${kind.statement ? html`<p class="statement">${statementOf(document)}</p>` : nothing}
    <dl>
      ${rowsOf(document).map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}
      <div><dt>${t("Check code")}</dt><dd class="check">${checkCode(code.digest)}</dd></div>
    </dl>
    ${fingerSignature(code)} ${document.kind === "instruction" && !correction ? howAcknowledged(code) : nothing}
    ${withQr && !correction ? html`<figure>${qr(code.text)}</figure>` : nothing}
    ${delivery}
  </article>`;
}
