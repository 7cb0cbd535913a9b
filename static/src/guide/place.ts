// Where the train stands, and so where each detonator goes. The distances come from the pack.
import type { Incident } from "../device/store";
import type { End, Facts, Pack, Section, Station } from "../pack";
import { asKm } from "../typed";

export interface Place {
  section?: Section;
  stations: Partial<Record<End, Station>>;
  km: Record<End, number | null>;
  /** Whether the km figures rise in the direction of travel, and whether the crew had to be asked. */
  rises?: boolean;
  mustAsk: boolean;
}

export interface Spot {
  metres: number;
  km?: number;
  beyond?: Station;
}

export const ENDS: End[] = ["front", "rear"];

export function fitsAnswers(section: Section, facts: Facts): boolean {
  return section.system === facts.system && section.gauge === (facts.gauge || section.gauge);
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

export function placeOf({ section: chosen, details }: Incident, facts: Facts): Place {
  const section = chosen && fitsAnswers(chosen, facts) ? chosen : undefined;
  const stations = stationsOf(section, details.to, facts);
  const km = { front: asKm(details.engine_km), rear: asKm(details.rear_km) };
  const worked = rising(stations.rear?.km, stations.front?.km) ?? rising(km.rear, km.front);
  const stated = details.km_runs ? details.km_runs === "up" : undefined;
  return { section, stations, km, rises: worked ?? stated, mustAsk: worked === undefined && (km.front ?? km.rear) !== null };
}

export function metresFor(pack: Pack, facts: Facts, section?: Section): number[] {
  const special = section?.detonators.length ? section.detonators : undefined;
  return pack.metres.by_rule[facts.rule ?? ""] ?? special ?? pack.metres.by_gauge[facts.gauge ?? ""] ?? [];
}

/** Nearest first. Front distances run from the engine and rear ones from the last vehicle. */
export function spotsAt(end: End, pack: Pack, facts: Facts, place: Place): Spot[] {
  if (facts[`protect_${end}`] !== "yes") return [];
  const start = place.km[end];
  const station = place.stations[end];
  const sign = place.rises === (end === "front") ? 1 : -1;
  return metresFor(pack, facts, place.section).map((metres) => {
    if (start === null || place.rises === undefined) return { metres };
    const km = (Math.round(start * 1000) + sign * metres) / 1000;
    return { metres, km, beyond: typeof station?.km === "number" && sign * (km - station.km) > 0 ? station : undefined };
  });
}

export function isOutside(km: number | null, section?: Section): boolean {
  const [one, other] = section?.ends.map((station) => station.km) ?? [];
  return km !== null && typeof one === "number" && typeof other === "number" && (km - one) * (km - other) > 0;
}

/** The last vehicle's km puts it ahead of the engine. */
export function isBackToFront({ km, rises }: Place): boolean {
  return rising(km.rear, km.front) === !rises && rises !== undefined;
}
