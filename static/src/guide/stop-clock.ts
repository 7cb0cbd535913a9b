// How long the train has stood. Every timer and every screen reads it here.
import { type Incident, phoneTime } from "../device/store";

export const secondsStood = (incident: Incident): number => Math.max(0, phoneTime() - incident.startedAt);
