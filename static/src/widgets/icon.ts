// Lucide's icons, which the lucide-static package exports as SVG text.
import type { TemplateResult } from "lit-html";
import { html, unsafeStatic } from "lit-html/static.js";

const OPENING_TAG =
  '<svg class="icon" aria-hidden="true" width="24" height="24" viewBox="0 0 24 24" fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" stroke-linejoin="round">';
const drawn = new Map<string, TemplateResult>();

/** An icon never stands alone: the words beside it, or its button's label, carry the meaning. */
export function icon(svg: string): TemplateResult {
  const known = drawn.get(svg);
  if (known) return known;
  const markup = svg.trim().replace(/<svg[^>]*>/, OPENING_TAG);
  const template = html`${unsafeStatic(markup)}`;
  drawn.set(svg, template);
  return template;
}
