// Getting a paper off the phone by a printer or another app.
import { html, nothing } from "lit-html";
import { Printer, Share2 } from "lucide-static";
import { correctionOf } from "../chain/standing";
import { type Code, checkCode } from "../code/code";
import { kindOf } from "../code/payload";
import { t } from "../text/words";
import { button, type View } from "./controls";
import { correctionMark, markOf, rowsOf, statementOf } from "./paper";
import { qrCanvas } from "./qr";

function inWords(code: Code): string {
  const { title, statement } = kindOf(code.document);
  const rows = [...rowsOf(code.document), [t("Check code"), checkCode(code.digest)]].map((row) => row.join(": "));
  return [correctionMark(code), markOf(code), t(title), statement && statementOf(code.document), ...rows]
    .filter(Boolean)
    .join("\n");
}

const qrPicture = (text: string): Promise<Blob> =>
  new Promise((resolve) => qrCanvas(text).toBlob((blob) => resolve(blob as Blob)));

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
