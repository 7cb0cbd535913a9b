// Reading values the way people type them, as crewapp/typed.py does.

export function tidy(text: string): string {
  return text
    .normalize("NFC")
    .replace(/[\u200b\u200e\u200f\u2060\ufeff\u00ad]|\p{Surrogate}/gu, "")
    .replace(/[\x00-\x20\x7f\s]+/g, " ")
    .trim();
}

/** Unicode keeps each script's digits in a run of ten, from its zero. */
export function asciiDigits(text: string): string {
  return text.replace(/\p{Nd}/gu, (digit) => {
    const point = digit.codePointAt(0) ?? 0;
    let before = 0;
    while (/\p{Nd}/u.test(String.fromCodePoint(point - before - 1))) before++;
    return String(before % 10);
  });
}

/** A Devanagari keyboard leaves unseen joiners behind. A name needs them, but a number never does. */
function spacedCode(text: string): string {
  return asciiDigits(tidy(text.normalize("NFKC").replace(/\p{Cf}/gu, ""))).toUpperCase();
}

export function asCode(text: string): string {
  return spacedCode(text).replaceAll(" ", "");
}

// Hindi typists write a zero for the abbreviation sign. One that starts a number, as in 0.5, is left alone.
const SHORT = String.raw`(?:\.|0(?![.,/+]\d|$))?`;
const KM = String.raw`(?:K\.? ?MS?\.?|कि[.0]? ?मी${SHORT}|किलोमीटर)`;
const KM_WORD = new RegExp(String.raw`^${KM}(?: ?(?:NO\.?|नंबर|संख्या|(?:नं|सं)${SHORT}))?(?: ?[:-])?|${KM}0?$`, "g");

/** As a code, without the word for kilometre. "12 4" keeps its space, or it would be read as 124. */
export function withoutKm(text: string): string {
  const words = spacedCode(text).replaceAll("॰", ".").replace(KM_WORD, "");
  return words.replace(/ /g, (space, at: number) => (/^\d \d$/.test(words.slice(at - 1, at + 2)) ? space : ""));
}

/** 12.4, 12,4, १२.४ or the chainage 12+400. A post such as 12/4 is not a distance, and gives null. */
export function asKm(text: string): number | null {
  const match = /^(\d{1,5})(?:[.,](\d{1,3})0*|\+(\d{3}))?$/.exec(withoutKm(text));
  return match ? Number(`${match[1]}.${match[2] ?? match[3] ?? 0}`) : null;
}

/** Characters as the server counts them. */
export function lengthOf(text: string): number {
  return [...text].length;
}
