// The second half of a double tap would answer the next screen, so the spot is covered for a moment.

const SHIELD_MS = 600;
// A thumb does not land twice on the same point.
const MARGIN = 56;

let shield: HTMLElement | undefined;
let lifting: number | undefined;

/** Counts the moment afresh. On a slow phone the next screen comes well after the tap. */
export function keepShield(): void {
  clearTimeout(lifting);
  lifting = setTimeout(() => {
    shield?.remove();
    shield = undefined;
  }, SHIELD_MS);
}

export function raiseShield(x: number, y: number): void {
  shield?.remove();
  shield = Object.assign(document.createElement("div"), { className: "tap-shield" });
  const box = { left: x - MARGIN, top: y - MARGIN, width: 2 * MARGIN, height: 2 * MARGIN };
  for (const [side, pixels] of Object.entries(box)) shield.style.setProperty(side, `${pixels}px`);
  // It must not take the focus from a field that the new screen has just given it.
  shield.onmousedown = (event) => event.preventDefault();
  document.body.append(shield);
  keepShield();
}

export function guardAgainstDoubleTaps(): void {
  const onTap = ({ target, detail, clientX: x, clientY: y }: MouseEvent): void => {
    // A key press has no place on the screen.
    if (detail && (target as Element).closest("button, a")) raiseShield(x, y);
  };
  addEventListener("click", onTap, { capture: true });
}
