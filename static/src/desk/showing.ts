// Putting Python's pages on the screen, and its papers on the printer.
import { afterPaint } from "../device/waiting";
import { qrCanvas } from "../widgets/qr";
import { runtime } from "./python";

export const page = document.getElementById("page") as HTMLElement;
const printing = document.getElementById("printing") as HTMLElement;
let printStyles: Promise<unknown> | undefined;

function drawn(picture: HTMLImageElement): HTMLCanvasElement {
  const canvas = qrCanvas(picture.getAttribute("src")?.replace(/^qr:/, "") ?? "");
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", picture.alt);
  return Object.assign(canvas, { className: "" });
}

/** The markup is our own templates', with whatever people typed escaped by them. On the screen a QR follows the words. */
export function parsed(markup: string): DocumentFragment {
  const { content } = Object.assign(document.createElement("template"), { innerHTML: markup });
  for (const picture of content.querySelectorAll("img")) picture.replaceWith(drawn(picture));
  for (const space of content.querySelectorAll<HTMLElement>(".qr-space")) void afterPaint().then(() => space.append(qrCanvas(space.dataset.code ?? space.dataset.duty ?? "")));
  return content;
}

function loadPrintStyles(): Promise<unknown> {
  for (const own of document.querySelectorAll<HTMLLinkElement>("link[rel=stylesheet]")) own.media = "screen";
  const styles = Object.assign(document.createElement("link"), { rel: "stylesheet", href: runtime.print });
  document.head.append(styles);
  const faces = ["400", "700"].flatMap((weight) => [`${weight} 1em "Paper Latin"`, `${weight} 1em "Paper Hindi"`]);
  return new Promise((resolve) => (styles.onload = styles.onerror = resolve)).then(() => Promise.allSettled(faces.map((face) => document.fonts.load(face))));
}

export async function printPaper(markup: string): Promise<void> {
  printing.replaceChildren(parsed(markup));
  await (printStyles ??= loadPrintStyles());
  print();
}

/** So that the browser's own Print can never give a second original. A phone prints after `print()` has returned. */
export const clearPaper = (): void => printing.replaceChildren();
