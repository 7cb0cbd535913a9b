// What an assisting engine meets on its way to a disabled train, and where.
// crewapp/rules/line/approach.py is its twin. Both run tests/cases/approach.json.
import type { End } from "../pack/shapes";
import { readPlace, type Span } from "./posts";

/** Named as a relief paper's fields are. */
export interface Whereabouts {
  engine_km?: string;
  rear_km?: string;
  /** The end of the train that faces the assisting engine. */
  meets?: string;
  /** Whether the km figures rise as the assisting engine runs toward the train. */
  km_rises?: boolean;
  hectometre_posts?: boolean;
  front_metres?: number[];
  rear_metres?: number[];
}

export interface DetonatorGroup {
  count: number;
  /** Of the one that he reaches first: how far short of the train it lies, and its km if that can be worked out. */
  metres: number;
  km: string;
}

export interface Approach {
  /** Empty if that is not known, or if the km figures contradict it. */
  end: End | "";
  /** As the crew wrote them. With only `far_km`, the train is nearer than any figure that he has. */
  near_km: string;
  far_km: string;
  /** In the order in which he reaches them. With no `end`, they are those that lie furthest out. */
  detonators: DetonatorGroup[];
}

// Detonators are laid 10 m apart within a group, and hundreds of metres apart between groups.
const GROUP_METRES = 50;

const other = (end: End): End => (end === "front" ? "rear" : "front");

// A mast's number gives no distance, but does give an order within its km.
const postNumber = (text: string): number => Number(/\/(\d+)/.exec(text)?.[1] ?? 0);

function lowerEnd(front: Span | null, rear: Span | null, postsApart: number): End | "" {
  if (!front || !rear) return "";
  if (front.low === rear.low && front.high === rear.high)
    return front.givesDistance || !postsApart ? "" : postsApart > 0 ? "rear" : "front";
  return rear.high <= front.low ? "rear" : front.high <= rear.low ? "front" : "";
}

function kmShort(place: Span | null, rises: boolean | undefined, metres: number): string {
  if (!place?.givesDistance || rises === undefined) return "";
  // Between two markers, the crew measures from the one further out.
  const at = rises ? place.low - metres : place.high + metres;
  return at >= 0 ? String(at / 1000) : "";
}

function groupsOf(laid: number[], place: Span | null, rises: boolean | undefined): DetonatorGroup[] {
  const groups: DetonatorGroup[] = [];
  let previous = Number.POSITIVE_INFINITY;
  for (const metres of [...laid].sort((one, another) => another - one)) {
    const last = groups[groups.length - 1];
    if (last && previous - metres <= GROUP_METRES) last.count += 1;
    else groups.push({ count: 1, metres, km: kmShort(place, rises, metres) });
    previous = metres;
  }
  return groups;
}

/** A paper that lacks `meets` and `km_rises` names no end, and none is guessed. */
export function approach(says: Whereabouts): Approach {
  const written = { front: says.engine_km ?? "", rear: says.rear_km ?? "" };
  const [front, rear] = [written.front, written.rear].map((text) => readPlace(text, says.hectometre_posts));
  const places = { front: front ?? null, rear: rear ?? null };
  const stated = says.meets === "front" || says.meets === "rear" ? says.meets : "";
  const lower = lowerEnd(places.front, places.rear, postNumber(written.front) - postNumber(written.rear));
  const rises = says.km_rises ?? (stated && lower ? stated === lower : undefined);
  // Where the figures and the stated end disagree, the nearer figure is the safe one.
  const near = lower && rises !== undefined ? (rises ? lower : other(lower)) : stated;
  const isAgreed = !stated || stated === near;
  const laid = { front: says.front_metres ?? [], rear: says.rear_metres ?? [] };
  const furthest = Math.max(0, ...laid.rear) > Math.max(0, ...laid.front) ? "rear" : "front";
  return {
    end: isAgreed ? near : "",
    near_km: near && written[near],
    far_km: near && written[other(near)],
    detonators: groupsOf(laid[near && isAgreed ? near : furthest], near ? places[near] : null, rises),
  };
}
