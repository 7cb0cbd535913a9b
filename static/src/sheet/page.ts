// The sheet as elements, for the screen and the printer. templates/print/crew_papers.html makes the same ones.
import { html, nothing, type TemplateResult } from "lit-html";
import { until } from "lit-html/directives/until.js";
import { afterPaint } from "../device/waiting";
import type { Both, Part, Sheet, Tools } from "./shapes";

const inBoth = ([english, hindi]: Both): TemplateResult =>
  english === hindi ? html`${english}` : html`<span lang="en">${english}</span> / <span lang="hi">${hindi}</span>`;

const lines = ([english, hindi]: Both): TemplateResult =>
  html`<span lang="en">${english}</span> <span lang="hi">${hindi}</span>`;

/** Encoding takes longer than a tap should, so the words are shown first. */
function figure({ qrCanvas }: Tools, code: string, number = ""): TemplateResult {
  const drawn = (): HTMLCanvasElement => {
    const canvas = qrCanvas(code);
    Object.assign(canvas.dataset, { code });
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", `QR ${number}`);
    return canvas;
  };
  return html`<figure><div class="code-space">${until(afterPaint().then(drawn), "")}</div><figcaption class="check">${number}</figcaption></figure>`;
}

function partOf(tools: Tools, part: Part, withCode: boolean): TemplateResult {
  const box = ([label, value]: [Both, Both]): TemplateResult =>
    html`<div><dt class="stacked">${lines(label)}</dt> <dd>${inBoth(value)}</dd></div> `;
  return html`<section>
    <h2 class="stacked">${lines(part.title)}</h2>
    ${part.stamps.map((stamp) => html`<p class="stamped">${inBoth(stamp)}</p> `)}
    ${part.rows.map((row) => html`<dl>${row.map(box)}</dl>`)}
    <div class="signed-words">
      <div>
        ${part.to ? html`<p>${inBoth(part.to)}</p>` : nothing}
        <p class="statement stacked">${lines(part.statement)}</p>
        ${
          part.drawing
            ? html`<svg class="drawn" viewBox="0 0 254 127" aria-hidden="true"><path d=${part.drawing} fill="none" stroke="#10246b" stroke-width="2.5" stroke-linejoin="round" /></svg>`
            : nothing
        }
        ${part.ink.map((line) => html`<p class="for-ink">${inBoth(line)}</p> `)}
        <p class="writer">${inBoth(part.writer)}</p>
        ${part.signing.map((words) => html`<p class="fine stacked">${lines(words)}</p> `)}
      </div>
      ${part.code && withCode ? figure(tools, part.code, part.number) : nothing}
    </div>
  </section>`;
}

/** A superseded paper has no code on a phone, so that it cannot be handed on. */
export function pageOf(tools: Tools, sheet: Sheet): TemplateResult {
  return html`<article class="paper filed ${sheet.isSuperseded ? "superseded" : ""}">
    <div class="letterhead">
      <div>
        <p><b>${sheet.railway} ${inBoth(sheet.railwayWord)}</b></p>
        <p>${inBoth(sheet.section)}</p>
      </div>
      <div>
        <p>${inBoth(sheet.numberWord)} <b class="check">${sheet.parts[0]?.number}</b></p>
        ${sheet.basis ? html`<p>${inBoth(sheet.basis)}</p>` : nothing}
      </div>
    </div>
    ${sheet.parts.map((part) => partOf(tools, part, !sheet.isSuperseded))}
    <p class="foot fine stacked">${lines(sheet.foot)}</p>
  </article>`;
}
