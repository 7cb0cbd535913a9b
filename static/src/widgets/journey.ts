// What the messenger is shown on his way: which way and how far, and what to tell the assisting engine.
import { html, nothing } from "lit-html";
import type { Incident } from "../device/store";
import { metresText } from "../guide/beliefs";
import { laidAt, together } from "../guide/detonators";
import { carriedBy, withCause } from "../guide/documents";
import { placeOf } from "../guide/place";
import { helpedEnd } from "../guide/watch";
import type { End, Facts } from "../pack/shapes";
import { label, stationName, t } from "../text/words";
import type { View } from "./controls";
import { reliefCard } from "./relief";

export function wayAndDistance(incident: Incident, facts: Facts): View {
  const end = facts.help_from as End;
  const { spans, stations } = placeOf(incident, facts);
  const [span, km] = [spans[end] ?? spans.front, stations[end]?.km];
  const distance = span && typeof km === "number" ? Math.abs((span.low + span.high) / 2000 - km) : undefined;
  return html`<div class="measured card">
    <p>${end === "front" ? t("Walk onward, the way the train was going.") : t("Walk back, the way the train came.")}</p>
    ${distance === undefined ? nothing : html`<p>${t("The station is about this far:")} <b>${t("{distance} km", { distance: distance.toFixed(span?.givesDistance ? 1 : 0) })}</b></p>`}
  </div>`;
}

/** From the paper that he carries, so that his words agree with the Station Master's. */
export function briefing(incident: Incident, facts: Facts): View {
  const [end, place] = [helpedEnd(facts), placeOf(incident, facts)];
  const { train, engine_km, rear_km, cause } = { ...withCause(incident, facts), ...carriedBy(incident)?.document };
  const listed = (carriedBy(incident)?.document[`${end}_metres`] ?? []) as number[];
  const name = (at: End): string | undefined => place.stations[at] && stationName(place.stations[at]);
  const card = reliefCard({
    train,
    engine_km,
    rear_km,
    meets: end,
    [`${end}_metres`]: together(listed, laidAt(end, incident)),
    km_rises: place.rises === undefined ? undefined : place.rises === (end === "rear"),
    hectometre_posts: place.section?.markers === "hectometre",
    from: name(end),
    beyond: name(end === "rear" ? "front" : "rear"),
  });
  const beyond = laidAt(end === "rear" ? "front" : "rear", incident);
  return html`${card}
    ${beyond.length ? html`<p>${t("Detonators also lie beyond the train: {distances}", { distances: metresText(beyond) })}</p>` : nothing}
    ${cause ? html`<p>${t("Cause")}: <b>${label(cause)}</b></p>` : nothing}
    ${facts.empty_posts ? html`<p><b>${label(facts.empty_posts)}</b></p>` : nothing}`;
}
