// Reasons to question a place. The crew may keep it all the same, and the advice then says that it is doubted.
import { fixes } from "../device/location";
import type { Incident } from "../device/store";
import { packOf } from "../kept/work";
import type { Facts } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { tidy } from "../text/typed";
import { apart, type Point, usable } from "./bounds";
import { ENDS, leadsUpward, type Place, placeOf } from "./place";
import { positionIn } from "./position";
import type { Span } from "./posts";

// A station's position and its km may be taken at different ends of its yard.
const STATION_METRES = 300;

function isOutside(span: Span | null, { section }: Place): boolean {
  const [one, other] = section?.ends.map(({ km }) => km) ?? [];
  if (!span || typeof one !== "number" || typeof other !== "number") return false;
  // A whole km stops short of the next one's post.
  return span.low > Math.round(Math.max(one, other) * 1000) || span.high - Number(!span.givesDistance) < Math.round(Math.min(one, other) * 1000);
}

/** The train is at least so far from each station, so a km that says less cannot be right. */
function isRuledOut(span: Span | null, { section }: Place, onTheTrain?: Point): boolean {
  return (section?.ends ?? []).some(({ km, at }) => {
    if (!span || !onTheTrain || !at || km === null) return false;
    const atMost = Math.max(Math.abs(span.high - km * 1000), Math.abs(span.low - km * 1000));
    return atMost + shipped.longest_train < apart(onTheTrain, { latitude: at[0], longitude: at[1], accuracy: STATION_METRES });
  });
}

/** Where the phone is, if that says anything of the train. Once he has set out, it does not. */
export function fixOnTheTrain(incident: Incident): Point | undefined {
  const steps = packOf(incident).steps.filter(({ id }) => incident.log.some(({ step }) => step === id));
  const hasSetOut = steps.some(({ widget }) => widget === "setting-out");
  return hasSetOut || positionIn(incident).step?.where !== "train" ? incident.details.given_at : usable(fixes[0], Date.now()) ?? incident.details.given_at;
}

/** A key of DOUBTS in crewapp/rules/terms.py. It is never stored, so a corrected direction or section ends it. */
export function doubtAbout(incident: Incident, facts: Facts, givenAt = incident.details.given_at): string | undefined {
  const place = placeOf(incident, facts);
  const { front, rear } = place.spans;
  const typed = { front: incident.details.engine_km, rear: incident.details.rear_km };
  const onTheTrain = Object.values(incident.marks ?? {}).find(({ isLate }) => !isLate) ?? givenAt;
  const doubts = {
    unreadable: ENDS.some((end) => tidy(typed[end]) && !place.spans[end]),
    outside: isOutside(front, place) || isOutside(rear, place),
    "too-long": front && rear && Math.max(front.low - rear.high, rear.low - front.high) > shipped.longest_train,
    reversed: place.rises !== undefined && leadsUpward(place.spans) === !place.rises,
    "ruled-out": isRuledOut(front, place, onTheTrain),
  };
  return Object.entries(doubts).find(([, isRaised]) => isRaised)?.[0];
}
