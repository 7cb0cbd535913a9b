// A code from a scanner that types, or from a paste. Neither needs a field to have the focus.
import { readCode } from "../code/code";
import { t } from "../text/words";
import { codesInText, START } from "./recovering";
import { type Sheet, sheetsOf } from "./sheets";

/** An attempt begins, and then gives a code or fails in one of the other ways. */
export type Attempt = "begun" | "damaged" | "foreign" | "several" | "duty";

const PAUSE_MS = 500;
// So many keys with no pause, outside any field, come from a scanner.
const SHORTEST_BURST = 6;
const US_KEYS: Record<string, string> = { Space: " ", Minus: "-", Period: ".", Slash: "/" };
const US_SHIFTED_KEYS: Record<string, string> = {
  Space: " ",
  Digit4: "$",
  Digit5: "%",
  Digit8: "*",
  Equal: "+",
  Semicolon: ":",
};

export const codeIn = (text: string): string | undefined => codesInText(text)[0];

export function attemptWords(attempt: Attempt): string {
  return {
    begun: t("Reading the code…"),
    damaged: t("The code was damaged on the way, so it cannot be checked. Scan the QR itself, or a photo of it."),
    foreign: t("Not a crewapp code"),
    duty: t("This code only fills in a crew’s duty. It is not an authority to proceed."),
    several: t("There is more than one code in that text. Paste one at a time."),
  }[attempt];
}

/** A scanner presses the keys of a US keyboard, whichever layout the computer is set to. */
function onUsKeyboard({ code = "", key, shiftKey }: KeyboardEvent): string {
  const named = (shiftKey ? US_SHIFTED_KEYS : US_KEYS)[code];
  return named ?? /^(?:Key|Digit|Numpad)(.)$/.exec(code)?.[1] ?? key;
}

// Named keys, such as Shift, type nothing. A Hindi key may type several characters, and a dead key none yet.
const isTyping = ({ key = "Unidentified" }: KeyboardEvent): boolean => !/^(?!Dead|Process)[A-Z]\w+$/.test(key);
const isInField = ({ target }: Event): boolean =>
  Boolean((target as Element | null)?.closest?.("input, textarea, select"));

/** Without `attempted`, a damaged code goes to `heard` as it came. */
export function listenForCodes(heard: (...sheet: Sheet) => unknown, attempted?: (attempt: Attempt) => unknown): void {
  // The same keys read two ways, because a scanner may also have been set to the computer's own layout.
  let readings: [typed: string, physical: string] = ["", ""];
  let burst = 0;
  let silence: number | undefined;

  const settle = (codes: string[]): unknown => {
    const whole = codes.filter((text) => readCode(text));
    if (attempted && sheetsOf(codes).length > 1) return attempted("several");
    if (attempted && !whole.length) return attempted(codes.length ? "damaged" : "foreign");
    return codes[0] && heard(...(sheetsOf(whole)[0] ?? [codes[0]]));
  };
  const begun = (): string[] => readings.filter((keys) => keys.startsWith(START));
  const finish = (): void => {
    const text = begun().find((keys) => readCode(keys)) ?? begun()[0];
    if (text || burst >= SHORTEST_BURST) settle(text ? [text] : []);
    [readings, burst] = [["", ""], 0];
  };

  addEventListener("keydown", (event) => {
    const isEnd = event.key === "Enter" || event.key === "Tab";
    if (event.ctrlKey || event.metaKey || event.repeat || !(isEnd || isTyping(event))) return;
    const wasScanning = begun().length > 0 || burst >= SHORTEST_BURST;
    // A code has spaces, and each would press whichever button has the focus.
    if (wasScanning) event.preventDefault();
    clearTimeout(silence);
    if (isEnd) return finish();
    const extended = (keys: string, key: string): string =>
      (keys.startsWith(START) ? keys : keys.slice(1 - START.length)) + key.toUpperCase();
    readings = [extended(readings[0], event.key), extended(readings[1], onUsKeyboard(event))];
    burst = isInField(event) ? 0 : burst + Number(event.key !== " ");
    if (!wasScanning && (begun().length || burst >= SHORTEST_BURST)) attempted?.("begun");
    silence = setTimeout(finish, PAUSE_MS);
  });

  addEventListener("paste", (event) => {
    const codes = codesInText(event.clipboardData?.getData("text") ?? "");
    if (!codes.length && isInField(event)) return;
    event.preventDefault();
    attempted?.("begun");
    settle(codes);
  });
}
