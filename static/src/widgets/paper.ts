// A document on the screen: its words, its check code and its QR.
import { html, nothing } from "lit-html";
import { checkCode, type Code, NO_KEY } from "../code/code";
import { type Doc, fieldOf, kindOf } from "../code/payload";
import { isStored, records } from "../state";
import { label, momentText, t } from "../words";
import { badge, notice, type View } from "./controls";
import { qr } from "./qr";

function valueText(document: Doc, name: string): string {
  const value = document[name];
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
  return present.map((name) => [t(fieldOf(name).label), valueText(document, name)]);
}

/** What must be said of a document wherever it goes. */
export function markOf({ document, kid }: Code): string {
  if (document.drill) return t("Drill only, not a real document");
  return kid === NO_KEY ? t("Not digitally signed") : "";
}

export function deliveryText(digest: string): string {
  const record = records.get(digest);
  if (!record) return "";
  if (record.state === "sent") return record.kind === "advice" ? t("Sent to the server. It may not have been read yet.") : t("Sent to the server");
  if (record.state === "rejected") return t("The server refused this record");
  return isStored(record) ? t("Not sent yet. It goes by itself when there is signal.") : t("Not sent, and not saved on this phone");
}

export function paper(code: Code, { large = false, withQr = true } = {}): View {
  const { document } = code;
  const kind = kindOf(document);
  return html`<article class="paper ${large ? "large" : ""}">
    <h2>${t(kind.title)}${document.serial ? ` ${document.station}-${kind.letter}${String(document.serial).padStart(4, "0")}` : ""}</h2>
    ${kind.basis ? badge(kind.basis) : nothing} ${notice(document.drill ? "bad" : "warn", markOf(code))}
    ${kind.statement ? html`<p class="statement">${t(kind.statement)}</p>` : nothing}
    <dl>
      ${rowsOf(document).map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}
      <div><dt>${t("Check code")}</dt><dd class="check">${checkCode(code.digest)}</dd></div>
    </dl>
    ${withQr ? qr(code.text) : nothing}
    <p class="hint delivery">${deliveryText(code.digest)}</p>
  </article>`;
}
