// The shape of a crew's screen: what he reads above, and the answers under his thumb.
import { html, nothing } from "lit-html";
import { ArrowDown } from "lucide-static";
import { t } from "../text/words";
import type { View } from "./controls";
import { icon } from "./icon";

/** What a step has besides its words, in the order in which it stands. */
export interface Parts {
  /** Before the orders. */
  above?: unknown;
  /** After the orders. */
  between?: unknown;
  /** What the buttons may cover while he scrolls, such as a paper. */
  under?: unknown;
  /** Buttons that stand before the step's own. */
  actions?: unknown;
  /** Another way to do the same, which stands beside "Something else". */
  aside?: unknown;
  /** The step's own answers wait until the widget's work is done. */
  isUnfinished?: boolean;
}

const readOn = (): void => scrollBy({ top: innerHeight * 0.6, behavior: "smooth" });

/** The buttons never cover `content`, so that nobody can answer an order that he has not seen. */
export function screen(content: unknown, actions: unknown = nothing, under: unknown = nothing, look = ""): View {
  return html`<div class="content ${look}">${content}</div>
    <div class="lower">${under}<div class="actions">${actions}</div></div>
    <button type="button" class="more-below" tabindex="-1" hidden @click=${readOn}>${icon(ArrowDown)}${t("More below")}</button>`;
}

/** With large text, or on its side, a phone has no room for buttons that stay in sight. They then follow the content. */
export function unpinIfCrowded(main: HTMLElement): void {
  const pinned = [...main.querySelectorAll<HTMLElement>(".actions, .tabs")];
  const [actions = 0, tabs = 0] = pinned.map(({ offsetHeight }) => offsetHeight);
  main.style.setProperty("--tabs", `${tabs}px`);
  main.classList.toggle("crowded", actions + tabs > innerHeight * 0.35);
}

/** While any of the usual answers is out of sight, he is shown that the screen goes on. */
export function pointBelow(main: HTMLElement): void {
  const last = [...main.querySelectorAll(".actions .button:not(.other, dialog *)")].pop();
  const floor = main.querySelector(".tabs")?.getBoundingClientRect().top ?? innerHeight;
  const isNeeded = last && last.getBoundingClientRect().top + 32 >= floor;
  const pointer = main.querySelector<HTMLElement>(".more-below");
  if (pointer) pointer.hidden = !isNeeded || document.activeElement?.tagName === "INPUT";
}
