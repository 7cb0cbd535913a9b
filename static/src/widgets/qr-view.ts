// A QR on the screen. A paper's fills it, so that nothing covers it.
import { html } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { until } from "lit-html/directives/until.js";
import { afterPaint } from "../device/waiting";
import { t } from "../text/words";
import type { View } from "./controls";
import { qrDrawer } from "./qr-loader";

/** Encoding takes longer than a tap should, so the words are shown first and the picture follows. */
export function qr(text: string | (() => Promise<string>), key: unknown = text): View {
  const drawn = async (): Promise<HTMLCanvasElement> => {
    const code = typeof text === "string" ? text : await text();
    const canvas = (await qrDrawer())(code);
    canvas.dataset.code = code;
    return canvas;
  };
  return html`<div class="qr-space" role="img" aria-label=${t("QR code of this document")}>${guard([key], () => until(afterPaint().then(drawn), ""))}</div>`;
}
