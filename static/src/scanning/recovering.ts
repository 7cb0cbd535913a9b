// Finding a code in pasted text. Base45 has spaces, and mail, chats and PDFs wrap, join or replace them.
import { fromBase45 } from "../code/base45";
import { readCode } from "../code/code";
import { shipped } from "../pack/shipped";

export const START = "CRW1:";
const MOST_TRIES = 3000;
// What may follow a code's last character with no space between: a full stop, or a chat's mark for bold.
const LONGEST_TAIL = 3;

function isBase45SoFar(body: string): boolean {
  try {
    fromBase45(body.slice(0, body.length - (body.length % 3)));
    return true;
  } catch {
    return false;
  }
}

function wholeCode(body: string): string | undefined {
  for (let cut = 0; cut <= LONGEST_TAIL; cut++) {
    const text = START + body.slice(0, body.length - cut);
    if (readCode(text)) return text;
    if (/[0-9A-Z]$/.test(text)) break;
  }
  return undefined;
}

/** `pieces` alternates runs of characters and the gaps between them. Each gap may have been any of `spacesFor` it. */
function readings(pieces: string[], spacesFor: (gap: string) => string[]): string[] {
  const found = new Set<string>();
  let tries = 0;
  const extend = (before: string, index: number): void => {
    const body = before + pieces[index];
    if (++tries > MOST_TRIES || body.length > shipped.max_code_length) return;
    const code = wholeCode(before + pieces[index]?.replace(/[^0-9A-Z$%*+./:-].*/, ""));
    const gap = pieces[index + 1];
    if (code) found.add(code);
    else if (gap && isBase45SoFar(body)) for (const spaces of spacesFor(gap)) extend(body + spaces, index + 2);
  };
  extend("", 0);
  return tries > MOST_TRIES ? [] : [...found];
}

/** Of two possible readings neither is taken, because the wrong one would be called altered. */
function recover(body: string): string | undefined {
  for (const text of [body, body.replaceAll("%20", " ")]) {
    const pieces = text.split(/(\s+)/);
    const [asItCame] = readings(pieces, (gap) => [gap.replace(/[\r\n\t]/g, "")]);
    const mended = asItCame ? [asItCame] : readings(pieces, (gap) => [" ", "  ", ...(gap === " " ? [] : [""])]);
    if (mended.length === 1) return mended[0];
  }
  return undefined;
}

/** Each code in the text: whole if it could be recovered, and otherwise as it came, which `readCode` refuses. */
export function codesInText(text: string): string[] {
  const plain = text
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .toUpperCase();
  const bodies = plain.split(START).slice(1);
  return [...new Set(bodies.map((body) => recover(body.slice(0, 2 * shipped.max_code_length)) ?? START + body))];
}
