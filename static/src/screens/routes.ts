// The addresses of an incident's pages.
import type { Incident } from "../device/store";

/** With no page, it is his orders. */
export const routeOf = (incident: Incident, page = ""): string =>
  `${incident.drill ? "#drill" : "#incident"}${page && `/${page}`}`;

/** A page that has done its work leaves nothing for the phone's Back button to return to. */
export const leaveFor = (incident: Incident, page = ""): void => location.replace(routeOf(incident, page));
