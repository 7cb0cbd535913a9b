// Lucide's icons, which the lucide-static package exports as SVG text.
import type { TemplateResult } from "lit-html";
import { html, unsafeStatic } from "lit-html/static.js";

const drawn = new Map<string, TemplateResult>();

/** An icon never stands alone: the words beside it, or its button's label, carry the meaning. */
export function icon(svg: string): TemplateResult {
  const known = drawn.get(svg);
  if (known) return known;
  const markup = svg.trim().replace(/class="[^"]*"/, 'class="icon" aria-hidden="true"');
  const template = html`${unsafeStatic(markup)}`;
  drawn.set(svg, template);
  return template;
}
