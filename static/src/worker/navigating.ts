// A station's page that cannot be had leads to the desk, with whatever had been typed on it.
import { ask } from "../device/network";
import { keptCopy, onDemandAt } from "./on-demand";

export const STATION_PAGES = /^\/(station|sections|stations|incidents|papers)\//;
const PATIENCE_MS = 25_000;
// Our own server's answer when it cannot reach its database.
const UNAVAILABLE = 503;

/** Any other answer, such as a proxy's or a captive portal's, is an outage. */
async function isOurs(request: Request, response: Response): Promise<boolean> {
  if (response.type !== "opaqueredirect") return response.headers.has("X-Crewapp") && response.status !== UNAVAILABLE;
  // A redirect's headers are hidden, so the server is asked. Every form ends in one, and must not wait for that.
  return request.method === "POST" || Boolean(await ask<{ revoked: boolean }>("me", "revoked"));
}

async function toTheDesk(request: Request): Promise<Response> {
  const { pathname, search } = new URL(request.url);
  const form = request.method === "POST" ? await request.formData().catch(() => undefined) : undefined;
  const typed: Record<string, string> = {};
  form?.forEach((value, name) => typeof value === "string" && name !== "csrf_token" && !name.startsWith("label-") && (typed[name] = value));
  return Response.redirect(`/desk#${pathname}${search}${form ? `#${new URLSearchParams({ typed: JSON.stringify(typed) })}` : ""}`, 303);
}

export async function navigate(request: Request): Promise<Response> {
  const desk = onDemandAt("/desk");
  if (!(STATION_PAGES.test(new URL(request.url).pathname) && desk && (await keptCopy(desk)))) {
    return fetch(request).catch(() => (request.mode === "navigate" && request.method === "GET" ? Response.redirect("/#no-signal") : Response.error()));
  }
  const spare = request.clone();
  const silence = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([fetch(request).catch(() => undefined), silence]);
  return response && (await isOurs(request, response)) ? response : toTheDesk(spare);
}
