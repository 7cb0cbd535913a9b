// The one drawing of the line: for the crew, the relief engine, the station and Control.
// It is a schematic, not to scale. Every word comes already translated, and stays HTML text.
import { html, nothing, render, svg, type TemplateResult } from "lit-html";
import { KeyRound, OctagonX, UserRound } from "lucide-static";
import { icon } from "./icon";

export type Side = "left" | "right";

export interface Terminus {
  name: string;
  note?: string;
  /** Draws a key beside the name. Say it in words too, in `note` or next to the drawing. */
  hasStaff?: boolean;
}

export interface Mark {
  kind: "train" | "engine" | "wagons" | "detonators" | "person" | "obstruction";
  facing?: Side;
  /** Drawn standing above it. */
  people?: string[];
  /** The people are drawn in outline, because nobody is there. */
  isEmptyPost?: boolean;
  label?: string;
  note?: string;
  /** How many detonators are in each group, left to right. */
  groups?: number[];
  isLaid?: boolean;
  /** A red bar at that end. */
  stopAt?: Side;
  tone?: "good" | "warn" | "bad";
}

export interface LinePicture {
  left: Terminus;
  right: Terminus;
  /** Left to right. */
  marks: Mark[];
}

const CAR = 20;
const CARS: Partial<Record<Mark["kind"], number>> = { train: 3, engine: 1, wagons: 2 };

function vehicles({ kind, facing }: Mark, count: number): TemplateResult {
  const car = (index: number): TemplateResult =>
    kind !== "wagons" && facing && index === count - 1
      ? svg`<path transform="translate(${index * CAR})" d="M3 1h8l8 7v5a2 2 0 0 1-2 2H3a2 2 0 0 1-2-2V3a2 2 0 0 1 2-2z" />`
      : svg`<rect x=${index * CAR + 1} y="1" width="18" height="14" rx="2" />`;
  return html`<svg class="vehicles cars-${count} facing-${facing}" viewBox="0 0 ${count * CAR} 16">
    ${Array.from({ length: count }, (_, index) => car(index))}
  </svg>`;
}

function symbol(mark: Mark): unknown {
  const cars = CARS[mark.kind];
  if (cars) return vehicles(mark, cars);
  if (mark.kind === "obstruction") return icon(OctagonX);
  const dots = (count: number): TemplateResult =>
    html`<span class="dots ${mark.isLaid ? "laid" : ""}">${Array.from({ length: count }, () => html`<i></i>`)}</span>`;
  return mark.kind === "detonators" ? (mark.groups ?? [1]).map(dots) : nothing;
}

function drawnMark(mark: Mark): TemplateResult {
  const people = mark.people?.length || (mark.kind !== "person" && !mark.isEmptyPost) ? (mark.people ?? []) : [""];
  return html`<div class="mark mark-${mark.kind} ${mark.tone ? `tone-${mark.tone}` : ""}">
    <div class="people ${mark.isEmptyPost ? "empty-post" : ""}">
      ${people.map((name) => html`<span>${name}${icon(UserRound)}</span>`)}
    </div>
    <div class="rail" aria-hidden="true"><span class="on-rail stop-${mark.stopAt ?? "none"}">${symbol(mark)}</span></div>
    <div class="under"><b>${mark.label}</b> <span>${mark.note}</span></div>
  </div>`;
}

function terminus({ name, note, hasStaff }: Terminus, side: Side): TemplateResult {
  return html`<div class="terminus terminus-${side} ${hasStaff ? "has-staff" : ""}">
    <b>${hasStaff ? icon(KeyRound) : nothing}${name}</b> <span>${note}</span>
  </div>`;
}

export function lineDrawing(picture: LinePicture): TemplateResult {
  const marks = picture.marks.length ? picture.marks : [{ kind: "detonators", groups: [] } satisfies Mark];
  return html`<line-fit content=${JSON.stringify(picture)}>
    <i class="ruler"></i>
    ${terminus(picture.left, "left")}
    <div class="marks">${marks.map(drawnMark)}</div>
    ${terminus(picture.right, "right")}
  </line-fit>`;
}

/** Turns the line to run down the page when its words do not fit across. Chrome 97 has no container queries. */
class LineFit extends HTMLElement {
  static observedAttributes = ["content"];

  // The ruler is as wide as the drawing and one letter high, so it changes with the room and with the text size.
  private readonly observer = new ResizeObserver(() => {
    const marks = this.querySelector(".marks");
    this.removeAttribute("down");
    this.toggleAttribute("down", Boolean(marks && marks.scrollWidth > marks.clientWidth + 1));
  });

  connectedCallback(): void {
    this.observer.disconnect();
    const ruler = this.querySelector(".ruler");
    if (ruler) this.observer.observe(ruler);
  }

  attributeChangedCallback(): void {
    if (this.isConnected) this.connectedCallback();
  }

  disconnectedCallback(): void {
    this.observer.disconnect();
  }
}

/** `<line-drawing picture="JSON">`, for pages that Python renders. */
class LineDrawing extends HTMLElement {
  static observedAttributes = ["picture"];

  attributeChangedCallback(_name: string, _old: string | null, picture: string | null): void {
    if (picture) render(lineDrawing(JSON.parse(picture)), this);
  }
}

// A page may load two bundles that each hold this module.
if (!customElements.get("line-fit")) {
  customElements.define("line-fit", LineFit);
  customElements.define("line-drawing", LineDrawing);
}
