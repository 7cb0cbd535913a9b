// Whether this phone would work with no signal, kept up to date in the background.
import { ask } from "../device/network";
import { download, installWorker, isWhollyCached } from "../device/offline";
import { refresh } from "../device/refresh";
import { holdsBackUpdates } from "../device/store";
import { keepThings, things } from "../kept/things";
import { incidents } from "../kept/work";
import { shipped } from "../pack/shipped";
import { decodesASample } from "../scanning/reading";
import { redraw, status } from "./status";

const RETRY_MS = 3000;

export const readiness: { cached?: boolean; decodes?: boolean; persistent?: boolean; answered?: boolean; checking: boolean } = { checking: false };

let retry: number | undefined;
let told: string | undefined;

/** For the office's list of phones. It is said once, and again only if it changes. */
async function tellTheServer(): Promise<void> {
  const signer = things.identity?.signer;
  const news = `me?kid=${signer?.kid}&ready=${readiness.cached}&rules=${shipped.railway.mark}`;
  if (signer?.enrolled && readiness.answered && news !== told && (await ask<{ time: number }>(news, "time"))) told = news;
}

navigator.serviceWorker?.addEventListener("message", ({ data }) => {
  download.share = data.share ?? download.share;
  if (!readiness.cached && status.showsReadiness) redraw();
});
navigator.serviceWorker?.startMessages();

/** Goes on trying until the phone is ready. Each look puts back what it can of anything missing. */
export async function checkCache(): Promise<void> {
  const cached = await isWhollyCached();
  // Only where the answer is shown: the decoder's start would slow a tap.
  if (cached && status.showsReadiness) readiness.decodes ||= await decodesASample();
  readiness.cached = cached;
  if (cached) download.hasFailed = false;
  redraw();
  void tellTheServer();
  clearTimeout(retry);
  if (readiness.cached || !navigator.serviceWorker) return;
  retry = setTimeout(() => {
    void installWorker();
    void checkCache();
  }, RETRY_MS);
}

export async function checkEverything(): Promise<void> {
  // Until slow storage answers, this phone would seem to have no key, and would be given a second one.
  if (readiness.checking || (!status.read && status.saving === "slow")) return;
  readiness.checking = true;
  // The worker would refuse an update now, so it is not asked for one.
  if (!([...incidents.values()].some(holdsBackUpdates) && navigator.serviceWorker?.controller)) void installWorker();
  void checkCache();
  navigator.storage?.persist?.().then((granted) => (readiness.persistent = granted), () => undefined);
  readiness.answered = await refresh(things, keepThings).catch(() => false);
  readiness.checking = false;
  void tellTheServer();
  redraw();
}
