// What the messenger is shown on his way: which way and how far, and what to tell the assisting engine.
import { html, nothing } from "lit-html";
import type { Incident } from "../device/store";
import { approach, type Whereabouts } from "../guide/approach";
import { metresText } from "../guide/beliefs";
import { laidAt, plannedAt, together } from "../guide/detonators";
import { carriedBy, withCause } from "../guide/documents";
import { kmTo, placeOf } from "../guide/place";
import { asPlace, readPlace } from "../guide/posts";
import { helpedEnd } from "../guide/watch";
import type { End, Facts } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { asCode } from "../text/typed";
import { label, stationName, t } from "../text/words";
import { notice, type View } from "./controls";
import { reliefCard } from "./relief";

export function wayAndDistance(incident: Incident, facts: Facts): View {
  const end = facts.help_from as End;
  const distance = kmTo(end, placeOf(incident, facts));
  return html`<div class="measured card">
    <p>${end === "front" ? t("Walk onward, the way the train was going.") : t("Walk back, the way the train came.")}</p>
    ${distance ? html`<p>${t("The station is about this far:")} <b>${t("{distance} km", { distance })}</b></p>` : nothing}
  </div>`;
}

/** The place as his phone knows it. If the paper that he carries gives another, he has both, the nearer first. */
function placesToStopShortOf(incident: Incident, facts: Facts): (Whereabouts & { source: string })[] {
  const [end, place, paper] = [helpedEnd(facts), placeOf(incident, facts), carriedBy(incident)?.document];
  const km_rises = place.rises === undefined ? undefined : place.rises === (end === "rear");
  const common = {
    meets: end,
    km_rises,
    hectometre_posts: place.section?.markers === "hectometre",
    [`${end}_metres`]: together((paper?.[`${end}_metres`] ?? []) as number[], laidAt(end, incident)),
  };
  const { engine_km, rear_km } = incident.details;
  const own = { ...common, engine_km: asPlace(engine_km), rear_km: asPlace(rear_km), source: t("Your phone says km {km}.") };
  const written = { ...common, engine_km: paper?.engine_km ?? "", rear_km: String(paper?.rear_km ?? ""), source: t("The paper that you carry says km {km}.") };
  if (!written.engine_km || (written.engine_km === own.engine_km && written.rear_km === own.rear_km)) return [own];
  if (!own.engine_km) return [written];
  // With only its far end known, a train may reach a whole length nearer.
  const reach = (says: Whereabouts): number => {
    const { near_km, far_km } = approach(says);
    const span = readPlace(near_km || far_km, common.hectometre_posts);
    return span ? (km_rises ? span.low : -span.high) - (near_km ? 0 : shipped.longest_train) : 0;
  };
  return km_rises !== undefined && reach(written) < reach(own) ? [written, own] : [own, written];
}

/** Both places in words, if the paper that he carries differs from his phone. */
export function bothPlaces(incident: Incident, facts: Facts, order: string): View {
  const said = placesToStopShortOf(incident, facts).map(({ source, engine_km, rear_km }) => source.replace("{km}", () => [rear_km, engine_km].filter(Boolean).join(" – ")));
  return notice("bad", said.length > 1 && `${said.join(" ")} ${order}`, "alert");
}

export function briefing(incident: Incident, facts: Facts): View {
  const [end, { stations }] = [helpedEnd(facts), placeOf(incident, facts)];
  const [{ train, cause }, [nearer]] = [withCause(incident, facts), placesToStopShortOf(incident, facts)];
  const name = (at: End): string | undefined => stations[at] && stationName(stations[at]);
  const card = reliefCard({ ...nearer, train: asCode(train), from: name(end), beyond: name(end === "rear" ? "front" : "rear") });
  const beyond = laidAt(end === "rear" ? "front" : "rear", incident);
  const furthest = !nearer?.[`${end}_metres`]?.length && plannedAt(end, incident, facts).slice(-1)[0];
  const more = [
    facts.hurt === "hurt" && label("hurt"),
    furthest && t("Expect detonators and a danger signal from {metres} m before the train", { metres: furthest }),
    cause && `${t("Cause")}: ${label(cause)}`,
    facts.empty_posts && label(facts.empty_posts),
    beyond.length > 0 && t("Detonators also lie beyond the train: {distances}", { distances: metresText(beyond) }),
  ];
  return html`${bothPlaces(incident, facts, t("Tell the relief Loco Pilot both, and be ready to stop short of the nearer."))}
    ${card} <p class="particulars">${more.filter(Boolean).join(" · ")}</p>`;
}
