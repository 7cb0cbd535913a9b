import { type PrecacheEntry, PrecacheController, PrecacheRoute } from "workbox-precaching";
import { registerRoute } from "workbox-routing";
import { readKept, unsentCount } from "../desk/store";
import { database, holdsBackUpdates } from "../device/store";
import { uploadStored } from "../device/upload";
import { navigate, STATION_PAGES } from "./navigating";
import { dropEarlierReleases, fetchWhatIsWanted, obtain, onDemandAt } from "./on-demand";
import { showPush } from "./pushes";

/** The server puts the list in front of this script. Each entry has a hash, so no Wi-Fi sign-in page or half download is cached. */
declare const self: ServiceWorkerGlobalScope & { PRECACHE: PrecacheEntry[] };

let downloaded = 0;

/** Tells each open page what share of the files has come. */
async function reportProgress({ event, error }: { event: ExtendableEvent; error?: Error }): Promise<void> {
  if (event.type !== "install" || error) return;
  const share = ++downloaded / self.PRECACHE.length;
  for (const page of await self.clients.matchAll({ includeUncontrolled: true })) page.postMessage({ share });
}

const precache = new PrecacheController({ plugins: [{ handlerDidComplete: reportProgress }] });
precache.addToCacheList(self.PRECACHE);

/**
 * A waiting worker takes over when the browser restarts, and a flat battery does that in mid-incident.
 * So an update is refused outright, and the page asks for it again later.
 */
async function refuseDuringIncident(): Promise<void> {
  const incidents = await database().then((opened) => opened.getAll("incidents")).catch(() => []);
  if (self.registration.active && incidents.some(holdsBackUpdates)) throw new Error("an incident is under way");
  const desk = await readKept().catch(() => undefined);
  if (self.registration.active && desk?.desk?.standing !== "ended" && unsentCount(desk ?? {})) throw new Error("the desk has unsent entries");
}

async function install(event: ExtendableEvent): Promise<void> {
  await refuseDuringIncident();
  await precache.install(event);
  // A desk must never be left with a new page and no runtime for it.
  if (self.registration.active) await fetchWhatIsWanted();
  await refuseDuringIncident();
  await self.skipWaiting();
}

async function missingFiles(): Promise<string[]> {
  // A page that was loading while this worker activated has been missed by its first claim.
  await self.clients.claim().catch(() => undefined);
  const urls = precache.getCachedURLs();
  const found = await Promise.all(urls.map((url) => precache.matchPrecache(url)));
  return urls.filter((_url, index) => !found[index]);
}

self.addEventListener("install", (event) => event.waitUntil(install(event)));
self.addEventListener("activate", (event) => event.waitUntil(precache.activate(event).then(dropEarlierReleases).then(() => self.clients.claim())));
self.addEventListener("message", (event) => {
  const answer = event.data === "on-demand" ? fetchWhatIsWanted().then(() => true, () => false) : missingFiles();
  event.waitUntil(answer.then((result) => event.ports[0]?.postMessage(result)));
});
self.addEventListener("sync", (event) => {
  // Rejecting makes the browser try again later.
  (event as ExtendableEvent).waitUntil(uploadStored().then((emptied) => emptied || Promise.reject(new Error("unsent"))));
});

self.addEventListener("push", (event) => event.waitUntil(showPush(event.data)));
self.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(self.clients.openWindow(event.notification.data));
});

registerRoute(new PrecacheRoute(precache, { ignoreURLParametersMatching: [/./], directoryIndex: "", cleanURLs: false }));
registerRoute(({ url }) => onDemandAt(url.pathname), ({ url, request }) => obtain(onDemandAt(url.pathname)!).catch(() => navigate(request)));
registerRoute(({ request }) => request.mode === "navigate", ({ request }) => navigate(request));
registerRoute(({ request, url }) => request.mode === "navigate" && STATION_PAGES.test(url.pathname), ({ request }) => navigate(request), "POST");
