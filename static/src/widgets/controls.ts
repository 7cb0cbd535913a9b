// Buttons, fields and notices.
import { html, nothing, type TemplateResult } from "lit-html";
import { Circle, CircleCheck, CircleDot, Info, OctagonX, TriangleAlert } from "lucide-static";
import { redraw } from "../app/status";
import type { Facts } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { basisText } from "../text/words";
import { icon } from "./icon";

export type View = TemplateResult | typeof nothing;
type Options = [value: string, words: string][];

/** What a screen remembers only while it is showing. crew.ts empties it when the screen changes. */
export const scratch = new Map<string, string>();

export function remember(name: string, value = "yes"): void {
  scratch.set(name, value);
  redraw();
}

function face(words: string, hint: string, svg: string): View {
  const text = html`${words}${hint ? html`<small>${hint}</small>` : nothing}`;
  return svg ? html`${icon(svg)}<span>${text}</span>` : text;
}

const classOf = (look: string, svg: string): string =>
  look === "row" ? look : `button ${look} ${svg ? "with-icon" : ""}`;

export function button(words: string, act: () => unknown, look = "", hint = "", svg = ""): View {
  return html`<button type="button" class=${classOf(look, svg)} @click=${() => act()}>${face(words, hint, svg)}</button>`;
}

export function link(words: string, href: string, look = "", hint = "", svg = ""): View {
  return html`<a class=${classOf(look, svg)} href=${href}>${face(words, hint, svg)}</a>`;
}

/** One of several answers, of which one may already be chosen. */
export function option(words: string, isChosen: boolean, act: () => unknown, hint = ""): View {
  return html`<button type="button" class="button answer with-icon" aria-pressed=${isChosen} @click=${() => act()}>
    ${face(words, hint, isChosen ? CircleDot : Circle)}
  </button>`;
}

/** A card of links or buttons whose look is "row". */
export function rows(...items: unknown[]): View {
  const shown = items.filter((item) => item && item !== nothing);
  return shown.length ? html`<ul class="card rows">${shown.map((item) => html`<li>${item}</li>`)}</ul>` : nothing;
}

/** Its content is drawn only while it is open, which keeps each step quick. */
export function fold(summary: string, content: () => View, name: string): View {
  const toggled = (event: Event): void => remember(name, (event.target as HTMLDetailsElement).open ? "open" : "");
  return html`<details @toggle=${toggled}><summary>${summary}</summary>${scratch.get(name) ? content() : nothing}</details>`;
}

export type Tone = "good" | "warn" | "bad" | "plain";

export const TONE_ICONS = { good: CircleCheck, warn: TriangleAlert, bad: OctagonX, plain: Info };

export function notice(tone: Tone, words: unknown, role: "status" | "alert" = "status"): View {
  if (!words) return nothing;
  return html`<div class="notice with-icon ${tone}" role=${role}>${icon(TONE_ICONS[tone])}${words}</div>`;
}

export function badge(basis: string, facts?: Facts): View {
  return html`<span class="basis ${basis in shipped.labels ? basis : "rule"}">${basisText(basis, facts)}</span>`;
}

export function heading(words: string): View {
  return html`<h1 tabindex="-1">${words}</h1>`;
}

interface FieldOptions {
  hint?: string;
  problem?: string;
  capitals?: boolean;
  example?: string;
  /** Takes the focus when its screen opens. */
  isFirst?: boolean;
}

export function textField(
  id: string,
  words: string,
  value: string,
  typed: (text: string) => unknown,
  more: FieldOptions = {},
): View {
  // The value is set as an attribute, so that a redraw never overwrites what is being typed.
  return html`<div class="field">
    <label for=${id}>${words}</label>
    <input id=${id} value=${value} autocomplete="off" autocapitalize=${more.capitals ? "characters" : "sentences"}
      placeholder=${more.example ?? nothing} ?data-first=${more.isFirst} aria-describedby="${id}-about" aria-invalid=${Boolean(more.problem)}
      @input=${(event: Event) => typed((event.target as HTMLInputElement).value)} />
    <div id="${id}-about">
      ${more.problem ? html`<p class="error">${words}: ${more.problem}</p>` : nothing}
      ${more.hint ? html`<p class="hint">${more.hint}</p>` : nothing}
    </div>
  </div>`;
}

export function selectField(
  id: string,
  words: string,
  options: Options,
  value: string,
  chosen: (value: string) => unknown,
): View {
  return html`<div class="field">
    <label for=${id}>${words}</label>
    <select id=${id} @change=${(event: Event) => chosen((event.target as HTMLSelectElement).value)}>
      ${options.map(([one, text]) => html`<option value=${one} .selected=${one === value}>${text}</option>`)}
    </select>
  </div>`;
}

export function tickBox(words: string, isTicked: boolean, changed: (isTicked: boolean) => unknown): View {
  return html`<label class="option">
    <input type="checkbox" .checked=${isTicked} @change=${(event: Event) => changed((event.target as HTMLInputElement).checked)} />${words}
  </label>`;
}

export function radios(
  name: string,
  words: string,
  options: Options,
  value: string,
  chosen: (value: string) => unknown,
  problem = "",
): View {
  return html`<fieldset class="field">
    <legend>${words}</legend>
    ${problem ? html`<p class="error">${words}: ${problem}</p>` : nothing}
    ${options.map(
      ([one, text]) => html`<label class="option">
        <input type="radio" name=${name} value=${one} .checked=${one === value} @change=${() => chosen(one)} />${text}
      </label>`,
    )}
  </fieldset>`;
}
