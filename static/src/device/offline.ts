// The page's side of the service worker.
import { pause } from "./waiting";

const ANSWER_MS = 5000;

/** `hasFailed` stands until the app is whole, so that each new try does not hide it. */
export const download = { share: 0, hasFailed: false };

const noteFailure = (): undefined => void (download.hasFailed = true);

/** Also looks for a new release. Resolves to undefined where there is no service worker or no signal to install one. */
export async function installWorker(): Promise<ServiceWorkerRegistration | undefined> {
  try {
    const registration = await navigator.serviceWorker.register("/sw.js");
    if (registration.active) registration.update().catch(() => undefined);
    const worker = registration.installing;
    if (worker) worker.onstatechange = () => worker.state === "redundant" && !registration.active && noteFailure();
    return registration;
  } catch {
    return noteFailure();
  }
}

/** Asks the worker to look in its cache, because a browser may have cleared part of it. */
export async function isWhollyCached(): Promise<boolean> {
  const worker = (await navigator.serviceWorker?.getRegistration().catch(() => undefined))?.active;
  if (!worker) return false;
  if (worker.state === "activating") await Promise.race([new Promise((resolve) => (worker.onstatechange = resolve)), pause(ANSWER_MS)]);
  if (worker.state !== "activated") return false;
  const { port1, port2 } = new MessageChannel();
  worker.postMessage("what-is-missing", [port2]);
  const answer = new Promise<string[]>((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
  const missing = await Promise.race([answer, pause(ANSWER_MS)]);
  // Fetching a file through the worker puts it back, in time for the next look.
  for (const url of missing ?? []) fetch(url).then(({ ok }) => ok || noteFailure(), noteFailure);
  return missing?.length === 0 && Boolean(navigator.serviceWorker.controller);
}

const FETCHING_MS = 600_000;

/** Has the worker fetch what this browser needs as a station's or as its desk. Resolves to whether it is all there. */
export async function isCachedOnDemand(): Promise<boolean> {
  if (!(await isWhollyCached())) return false;
  const { port1, port2 } = new MessageChannel();
  navigator.serviceWorker.controller?.postMessage("on-demand", [port2]);
  const answer = new Promise<unknown>((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
  return (await Promise.race([answer, pause(FETCHING_MS)])) === true;
}

/** True only once the browser has taken the job on. */
export const background = { uploads: false };

/** Where the browser offers it, it tries to upload the outbox after the app is closed. Chromium gives up after three tries. */
export async function uploadWhenSignalReturns(): Promise<void> {
  const before = background.uploads;
  try {
    const { sync } = (await navigator.serviceWorker.ready) as { sync?: { register(tag: string): Promise<void> } };
    await sync?.register("outbox");
    background.uploads = Boolean(sync);
  } catch {
    background.uploads = false;
  }
  if (background.uploads !== before) dispatchEvent(new Event("redraw"));
}
