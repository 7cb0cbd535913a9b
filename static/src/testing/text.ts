// What a widget shows, as text with its links' addresses, without a browser.

export function textOf(view: unknown): string {
  if (Array.isArray(view)) return view.map(textOf).join("");
  if (typeof view === "string" || typeof view === "number") return String(view);
  if (!view || typeof view !== "object") return "";
  const { strings = [], values = [] } = view as { strings?: string[]; values?: unknown[] };
  return values.reduce<string>((text, value, at) => text + textOf(value) + (strings[at + 1] ?? ""), strings[0] ?? "");
}

export const wordsIn = (view: unknown): string =>
  textOf(view)
    .replace(/<[^>]*>/g, " ")
    .replace(/\s+/g, " ");

export const callsIn = (view: unknown): string[] => textOf(view).match(/tel:\d+/g) ?? [];
