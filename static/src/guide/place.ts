// Where the train stands, and so where each detonator goes. The distances come from the pack.
import type { Incident } from "../device/store";
import type { End, Facts, Pack, Section, Station } from "../pack/shapes";
import { stationName, t } from "../text/words";
import { postAt, readPlace, type Span } from "./posts";

export interface Place {
  section?: Section;
  stations: Partial<Record<End, Station>>;
  spans: Record<End, Span | null>;
  /** Whether the km figures rise in the direction of travel, and whether the crew had to be asked. */
  rises?: boolean;
  mustAsk: boolean;
}

export interface Spot {
  metres: number;
  km?: number;
  post?: string;
  beyond?: Station;
}

export const ENDS: End[] = ["front", "rear"];

export function fitsAnswers(section: Section, facts: Facts): boolean {
  return section.system === (facts.system || section.system) && section.gauge === (facts.gauge || section.gauge);
}

function stationsOf(section: Section | undefined, to: string, facts: Facts): Place["stations"] {
  if (!section) return {};
  const [base, far] = section.ends;
  const front = facts.base_is ? (facts.base_is === "front" ? base : far) : section.ends.find(({ code }) => code === to);
  return front ? { front, rear: front === base ? far : base } : {};
}

function rising(from?: number | null, to?: number | null): boolean | undefined {
  return typeof from === "number" && typeof to === "number" && from !== to ? to > from : undefined;
}

/** Whether the engine is at the higher km, where the two places do not overlap. */
export function leadsUpward({ front, rear }: Place["spans"]): boolean | undefined {
  if (!front || !rear || (front.low === rear.low && front.high === rear.high)) return undefined;
  return front.low >= rear.high ? true : rear.low >= front.high ? false : undefined;
}

export function placeOf({ section: chosen, details }: Pick<Incident, "section" | "details">, facts: Facts): Place {
  const section = chosen && fitsAnswers(chosen, facts) ? chosen : undefined;
  const stations = stationsOf(section, details.to, facts);
  const hasPosts = section?.markers === "hectometre";
  const spans = { front: readPlace(details.engine_km, hasPosts), rear: readPlace(details.rear_km, hasPosts) };
  const worked = rising(stations.rear?.km, stations.front?.km) ?? leadsUpward(spans);
  const stated = details.km_runs ? details.km_runs === "up" : undefined;
  return { section, stations, spans, rises: worked ?? stated, mustAsk: worked === undefined && ENDS.some((end) => spans[end]?.givesDistance) };
}

/** How far that end's station is, as text. A mast's number gives only a whole km. */
export function kmTo(end: End, { spans, stations }: Place): string | undefined {
  const [span, km] = [spans[end] ?? spans.front, stations[end]?.km];
  return span && typeof km === "number" ? Math.abs((span.low + span.high) / 2000 - km).toFixed(span.givesDistance ? 1 : 0) : undefined;
}

export function metresFor(pack: Pack, facts: Facts, section?: Section): number[] {
  const special = section?.detonators.length ? section.detonators : undefined;
  return pack.metres.by_rule[facts.rule ?? ""] ?? special ?? pack.metres.by_gauge[facts.gauge ?? ""] ?? [];
}

/** Front distances run from the engine and rear ones from the last vehicle. */
export function spotAt(end: End, metres: number, place: Place): Spot {
  const [span, station] = [place.spans[end], place.stations[end]];
  if (!span?.givesDistance || place.rises === undefined) return { metres };
  const sign = place.rises === (end === "front") ? 1 : -1;
  // Between two markers, the one further out is taken, so that no detonator falls short.
  const km = ((sign > 0 ? span.high : span.low) + sign * metres) / 1000;
  const post = place.section?.markers === "hectometre" && km >= 0 ? postAt(km) : undefined;
  return { metres, km, post, beyond: typeof station?.km === "number" && sign * (km - station.km) > 0 ? station : undefined };
}

/** Where the plan puts an end's detonators, nearest first. */
export function spotsAt(end: End, pack: Pack, facts: Facts, place: Place): Spot[] {
  return facts[`protect_${end}`] === "yes" ? metresFor(pack, facts, place.section).map((metres) => spotAt(end, metres, place)) : [];
}

/** The names that a step's words may hold. */
export function stationNames(incident: Incident, facts: Facts): Facts {
  const { section, stations } = placeOf(incident, facts);
  const name = (end: string): string => (stations[end as End] ? stationName(stations[end as End]!) : "");
  const unnamed = facts.help_from === "front" ? t("the station ahead") : t("the station behind");
  return {
    front_station: name("front"),
    rear_station: name("rear"),
    help_station: name(facts.help_from ?? "") || unnamed,
    base_station: section ? stationName(section.ends[0]) : t("the base station"),
  };
}
