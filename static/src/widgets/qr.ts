import { html } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { until } from "lit-html/directives/until.js";
import { encode } from "uqr";
import { afterPaint } from "../device/waiting";
import { t } from "../words";
import type { View } from "./controls";

/** Rows of modules, with the quiet zone. A screen is not folded or stamped, so level M leaves the modules larger. */
export function modulesOf(text: string): boolean[][] {
  return encode(text, { ecc: "M", border: 4 }).data;
}

function picture(text: string): View {
  const rows = modulesOf(text);
  const runs = (row: boolean[], y: number): string =>
    row.map(Number).join("").replace(/0+|1+/g, (run, x: number) => (run[0] === "1" ? `M${x} ${y + 0.5}h${run.length}` : ""));
  return html`<svg class="qr" viewBox="0 0 ${rows.length} ${rows.length}" aria-hidden="true"><path d=${rows.map(runs).join("")} /></svg>`;
}

/** Encoding takes longer than a tap should, so the words are shown first and the picture follows. */
export function qr(text: string): View {
  const later = (): unknown => until(afterPaint().then(() => picture(text)));
  return html`<div class="qr-space" role="img" aria-label=${t("QR code of this document")}>${guard([text], later)}</div>`;
}
