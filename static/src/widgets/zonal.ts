// A railway's own words, and the railway and rule that they cite.
import { html } from "lit-html";
import type { Facts, Line } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { t } from "../text/words";
import { badge, type View } from "./controls";

/** A railway's words are plain text, in which a brace names nothing. */
export const asWritten = (english: string): string => t(english, Object.create(null));

export const wordsOf = ({ text, cites }: Line, names?: Facts): string => (cites ? asWritten(text) : t(text, names));

export function sourceOf({ basis, cites }: Line, facts?: Facts): View {
  return cites ? html`<span class="basis zonal cited">${asWritten(cites)}</span>` : badge(basis, facts);
}

/** The railway's own words at a named place, if it has any. */
export function zonalLines(place: string): Line[] {
  const found = shipped.railway.places.filter((one) => one.place === place && one.is_own);
  return found.map(({ said: [text = "", cites] }) => ({ basis: "zonal", text, cites, when: {} }));
}

export const editionName = (): string =>
  t("{railway}, edition {edition}", {
    railway: asWritten(shipped.railway.name),
    edition: asWritten(shipped.railway.edition),
  });
