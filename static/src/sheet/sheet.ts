// The sheet's own bundle, which is precached and loaded only for a paper's page.
import { render } from "lit-html";
import { sheetOf } from "./content";
import { pageOf } from "./page";
import { pictureOf } from "./picture";
import type { Known, Tools } from "./shapes";

export interface MadeSheet {
  element: Element;
  /** Drawn once, at the first call. */
  picture: () => Promise<Blob>;
}

let latest: { key: string; made: MadeSheet } | undefined;

/** A screen is drawn again and again, so the sheet is kept until something on it changes. */
export function make(tools: Tools, known: Known): MadeSheet {
  const key = JSON.stringify(known);
  if (latest?.key === key) return latest.made;
  const [sheet, holder] = [sheetOf(tools, known), document.createElement("div")];
  render(pageOf(tools, sheet), holder);
  let picture: Promise<Blob> | undefined;
  const made = { element: holder.firstElementChild as Element, picture: () => (picture ??= pictureOf(tools, sheet)) };
  latest = { key, made };
  return made;
}
