// Reading a search as crews type it: their own words for things, in either language, with any ending.

/** The word that the English text has, and the beginnings of others that mean it. Hindi is without its nuktas. */
const SAME = {
  assistant: "firem[ae]n|alp\\b|assistant (loco pilot|driver)|फायरमैन",
  guard: "(train )?manager|(ट्रेन )?मैनेजर|गाडी प्रबंधक",
  "loco pilot": "driver|lp\\b|ड्राइवर|चालक",
  "station master": "a?sm\\b",
  engine: "loco(motive|$)|लोको$",
  detonator: "fog signal|cracker|pat+akh|डेटोनेटर|पटाख",
  derail: "accident|अवपथ|डिरेल|बेपटरी|दुर्घटना",
  breakdown: "fail|disabl|break down|फेल|खराब",
  staff: "token|टोकन",
  signal: "सिग्नल",
  "fire ": "fires?\\b|आग(?= |$)",
  escape: "run ?away|roll(ing|ed)? ?(back|down)",
  help: "मदद",
};
const ENDING = /^(.{4,}?)(?:e?ments?|ions?|ing|e[ds]?|s)$|^(.{3,}?)(?:ना|ने|ों|ें|ियां|[ाेी])$/;
const FILLER = /^(the|an?|of|का|की|के|से|में)$/;

/** Lower case, with no punctuation, and without the marks that Hindi typists use or leave out as they please. */
export function plain(text: string): string {
  return text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u093c\p{Cf}]/gu, "")
    .replaceAll("ँ", "ं")
    .replace(/[?!;:।]|[.,](?!\d)/g, " ");
}

/** For each word of the search, the forms of which any one may be found. */
export function searchWords(query: string): string[][] {
  const stems = (text: string): string[] =>
    text
      .split(" ")
      .filter((word) => word && !FILLER.test(word))
      .map((word) => word.replace(ENDING, "$1$2"));
  const meant: string[][] = [];
  let rest = plain(query).trim();
  for (const [word, others] of Object.entries(SAME)) {
    rest = rest.replace(new RegExp(`(?:^| )((?:${others})\\S*)`), (_whole, typed: string) => {
      // "आग" also begins "आगे", so a word that short is sought only by its meaning.
      meant.push(typed.length > 4 ? [word, typed] : [word]);
      return "";
    });
  }
  return [...meant, ...stems(rest).map((stem) => [stem])];
}
