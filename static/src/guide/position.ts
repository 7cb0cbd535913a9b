// Where an incident stands, under the pack that it began with.
import type { Incident } from "../device/store";
import { packOf } from "../kept/work";
import { everythingAnswered, type Position, positionOf } from "./walker";

/** The present step, with the facts as they stand at it. */
export const positionIn = (incident: Incident): Position => positionOf(packOf(incident), incident);

/** All that the phone believes. A change can bring back an early step without unsaying the later answers. */
export const believedIn = (incident: Incident): Position => everythingAnswered(packOf(incident), incident);
