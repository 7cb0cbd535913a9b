// Whether this phone would work with no signal, kept up to date in the background.
import { installWorker, isWhollyCached } from "./device/offline";
import { refresh } from "./device/refresh";
import { underWay } from "./guide/incident";
import { keepThings, redraw, things } from "./state";

export const readiness: { cached?: boolean; persistent?: boolean; answered?: boolean; checking: boolean } = { checking: false };

export async function checkCache(): Promise<void> {
  // The first look puts back what it can of anything missing.
  readiness.cached = (await isWhollyCached()) || (await isWhollyCached());
  redraw();
}

export async function checkEverything(): Promise<void> {
  if (readiness.checking) return;
  readiness.checking = true;
  // The worker would refuse an update now, so it is not asked for one.
  if (!(underWay() && navigator.serviceWorker?.controller)) void installWorker();
  void checkCache();
  navigator.storage?.persist?.().then((granted) => (readiness.persistent = granted), () => undefined);
  readiness.answered = await refresh(things, keepThings).catch(() => false);
  readiness.checking = false;
  await checkCache();
}
