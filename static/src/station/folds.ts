// A page that redraws itself must not shut a fold that he is reading.

const nameOf = (fold: Element): string =>
  `${fold.closest(".card")?.querySelector("h2")?.textContent ?? fold.firstElementChild?.textContent}`;

export function keepingFolds(region: HTMLElement, redraw: () => void): void {
  const opened = [...region.querySelectorAll("details[open]")].map(nameOf);
  redraw();
  for (const fold of region.querySelectorAll("details")) fold.open ||= opened.includes(nameOf(fold));
}
