// Getting a paper off the phone by a printer or another app.
import { html, nothing } from "lit-html";
import { Printer, Share2 } from "lucide-static";
import { type Code, checkCode } from "../code/code";
import { kindOf } from "../code/payload";
import { afterPaint } from "../device/waiting";
import { t } from "../text/words";
import { button, type View } from "./controls";
import { correctionMark, isOutOfDate, markOf, rowsOf, statementOf } from "./paper";
import { qrDrawer } from "./qr-loader";
import { sheetFor } from "./sheet";

function inWords(code: Code): string {
  const { title, statement } = kindOf(code.document);
  const rows = [...rowsOf(code.document), [t("Check code"), checkCode(code.digest)]].map((row) => row.join(": "));
  return [correctionMark(code), markOf(code), t(title), statement && statementOf(code.document), ...rows]
    .filter(Boolean)
    .join("\n");
}

const qrPicture = (text: string): Promise<Blob> =>
  qrDrawer().then((draw) => new Promise((resolve) => draw(text).toBlob((blob) => resolve(blob as Blob))));

function download(file: File): void {
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: file.name }).click();
}

/** Where the browser will not share it, a sheet is saved as its picture, and another paper as its words and code. */
async function share(code: Code, sheetPicture?: () => Promise<Blob>): Promise<void> {
  const name = `${code.document.kind}-${checkCode(code.digest)}`;
  const text = `${inWords(code)}\n\n${code.text}`;
  const sheet = await sheetPicture?.().catch(() => undefined);
  const picture = new File([sheet ?? (await qrPicture(code.text))], `${name}.png`, { type: "image/png" });
  const save = (): void => download(sheet ? picture : new File([text], `${name}.txt`, { type: "text/plain" }));
  const files = [picture];
  const takesFiles = navigator.canShare?.({ files });
  if (!navigator.share || (sheet && !takesFiles)) return save();
  // An AbortError means that he closed the share sheet himself, and an InvalidStateError that it is open already.
  await navigator
    .share(takesFiles ? { text, files } : { text })
    .catch(({ name }: Error) => ["AbortError", "InvalidStateError"].includes(name) || save());
}

export function printAndShare(code: Code): View {
  const sheet = sheetFor(code);
  if (sheet === "loading" || isOutOfDate(code)) return nothing;
  // A browser shares only just after a tap, so the picture is drawn before he asks for it.
  if (sheet && "share" in navigator)
    afterPaint()
      .then(sheet.picture)
      .catch(() => undefined);
  return html`<div class="pair">${button(t("Print"), () => print(), "", "", Printer)} ${button(t("Share"), () => share(code, sheet?.picture), "", "", Share2)}</div>`;
}
