// A QR behind a button. It opens over the whole screen, so that nothing can cover it or scroll it half away.
import { html, nothing } from "lit-html";
import { QrCode } from "lucide-static";
import { type Code, checkCode } from "../code/code";
import { t } from "../text/words";
import { button, remember, scratch, type View } from "./controls";
import { qr } from "./qr-view";

interface Options {
  words?: string;
  look?: string;
  /** What he does once it has been scanned. */
  next?: unknown;
}

export function codeButton(code: Code, { words = t("Show its code"), look = "", next }: Options = {}): View {
  const id = `code-${code.digest}`;
  const open = (): void => {
    remember(id);
    (document.getElementById(id) as HTMLDialogElement).showModal();
  };
  const shown = (): View => html`${qr(code.text)}
    <p>${t("Check code")} <b class="check">${checkCode(code.digest)}</b></p>
    <form method="dialog" class="pair"><button class="button">${t("Close")}</button>${next}</form>`;
  // The demonstration finds a code by data-code, and offers to hand it over.
  return html`<div class="show-code" data-code=${code.text}>
    ${button(words, open, look, "", QrCode)}
    <dialog id=${id} aria-label=${words} @close=${() => remember(id, "")}>${scratch.get(id) ? shown() : nothing}</dialog>
  </div>`;
}
