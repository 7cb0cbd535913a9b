// Getting a document off the phone with no data connection: by call, SMS, printer or another app.
import { html, nothing } from "lit-html";
import { MessageSquare, Phone, Printer, Share2 } from "lucide-static";
import { correctionOf } from "../chain/standing";
import { checkCode, type Code } from "../code/code";
import { kindOf } from "../code/payload";
import type { Incident } from "../device/store";
import { smsOf } from "../guide/sms";
import { sections, things } from "../kept/things";
import type { Section, Station } from "../pack/shapes";
import { stationName, t } from "../text/words";
import { button, link, notice, type View } from "./controls";
import { correctionMark, markOf, rowsOf } from "./paper";
import { qrCanvas } from "./qr";

function inWords(code: Code): string {
  const { title, statement } = kindOf(code.document);
  const rows = [...rowsOf(code.document), [t("Check code"), checkCode(code.digest)]].map((row) => row.join(": "));
  return [correctionMark(code), markOf(code), t(title), statement && t(statement), ...rows].filter(Boolean).join("\n");
}

const qrPicture = (text: string): Promise<Blob> => new Promise((resolve) => qrCanvas(text).toBlob((blob) => resolve(blob as Blob)));

function download(file: File): void {
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: file.name }).click();
}

/** Where the browser has no share sheet, the words and the code are saved as a file. */
async function share(code: Code): Promise<void> {
  const name = `${code.document.kind}-${checkCode(code.digest)}`;
  const text = `${inWords(code)}\n\n${code.text}`;
  if (!navigator.share) return download(new File([text], `${name}.txt`, { type: "text/plain" }));
  const files = [new File([await qrPicture(code.text)], `${name}.png`, { type: "image/png" })];
  await navigator.share(navigator.canShare?.({ files }) ? { text, files } : { text }).catch(() => undefined);
}

export function printAndShare(code: Code): View {
  if (correctionOf(code.digest, code)) return nothing;
  return html`<div class="pair">${button(t("Print"), () => print(), "", "", Printer)} ${button(t("Share"), () => share(code), "", "", Share2)}</div>`;
}

/** A drill must never ring a real station. */
export function callAndSms(code: Code, station?: Station): View {
  if (code.document.drill || correctionOf(code.digest, code)) return nothing;
  const section = sections().find((one) => one.code === code.document.section);
  const number = station?.phone ?? "";
  return html`<div class="pair">
    ${station?.phone ? link(t("Call {station}", { station: stationName(station) }), `tel:${number}`, "", "", Phone) : nothing}
    ${link(t("Send as SMS"), `sms:${number}?body=${encodeURIComponent(smsOf(code, section))}`, "", "", MessageSquare)}
  </div>`;
}

/** The section is known only from a duty or an answer, so there may be no number to offer. */
export function stationCalls({ drill }: Incident, section?: Section): View {
  const calls = (section?.ends ?? []).flatMap((end) => (end.phone ? link(t("Call {station}", { station: stationName(end) }), `tel:${end.phone}`, "", "", Phone) : []));
  return drill || !calls.length ? nothing : html`<div class="pair">${calls}</div>`;
}

export function emergencyCalls({ drill }: Incident): View {
  if (drill) return notice("plain", t("This is a drill, so do not call anyone."));
  const control = things.sections?.control;
  return html`<div class="pair">
      ${control ? link(t("Call Control"), `tel:${control}`, "", "", Phone) : nothing} ${link(t("Call 112"), "tel:112", "", "", Phone)}
    </div>
    ${notice("plain", !control && t("This phone does not have Control’s number. A Station Master can pass your message on."))}`;
}
