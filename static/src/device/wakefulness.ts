// Keeping the screen on while something must be able to ring, and noticing when the page slept all the same.
// A phone freezes a hidden page with its workers, and no page can prevent that.

/** Seconds, by the phone's clock. */
export interface Sleep {
  from: number;
  to: number;
}

const BEAT_MS = 2000;
const LONGEST_GAP_MS = 30_000;

export const wakefulness: { isWanted: boolean; mayLock: boolean; slept?: Sleep } = { isWanted: false, mayLock: false };

let lock: Promise<WakeLockSentinel | undefined> | undefined;
let beating: number | undefined;
let lastBeat: number | undefined;

const redraw = (): boolean => dispatchEvent(new Event("redraw"));

function setMayLock(mayLock: boolean): void {
  if (wakefulness.mayLock === mayLock) return;
  wakefulness.mayLock = mayLock;
  redraw();
}

/** Before iOS 18.4, a home-screen app may be given a lock that does nothing (WebKit bug 254545). */
function isLockIgnored(): boolean {
  const [, major = 0, minor = 0] =
    /Version\/(\d+)\.(\d+)/.exec(navigator.userAgent) ?? / OS (\d+)_(\d+)/.exec(navigator.userAgent) ?? [];
  const isHomeScreenApp = (navigator as { standalone?: boolean }).standalone && navigator.maxTouchPoints > 0;
  return Boolean(isHomeScreenApp) && Number(major) * 100 + Number(minor) < 1804;
}

/** A browser refuses the lock to a hidden page, and to any page when it is saving the battery. */
function takeLock(): void {
  if (lock || !wakefulness.isWanted || document.hidden) return;
  const lost = (): undefined => {
    if (lock !== taking) return;
    lock = undefined;
    setMayLock(true);
  };
  const held = (sentinel: WakeLockSentinel): WakeLockSentinel => {
    sentinel.addEventListener("release", lost);
    setMayLock(isLockIgnored());
    return sentinel;
  };
  const taking: Promise<WakeLockSentinel | undefined> = (
    navigator.wakeLock?.request("screen") ?? Promise.reject()
  ).then(held, lost);
  lock = taking;
}

/** To be called every few seconds. A longer gap than `longestGapMs` means that the page was not running. */
export function noteAwake(longestGapMs = LONGEST_GAP_MS): void {
  const [before, now] = [lastBeat ?? Date.now(), Date.now()];
  lastBeat = now;
  if (now - before <= longestGapMs) return;
  wakefulness.slept = { from: wakefulness.slept?.from ?? before / 1000, to: now / 1000 };
  redraw();
}

export function forgetSleep(): void {
  if (!wakefulness.slept) return;
  wakefulness.slept = undefined;
  redraw();
}

export function keepAwake(wanted: boolean): void {
  if (wanted === wakefulness.isWanted) return;
  wakefulness.isWanted = wanted;
  clearInterval(beating);
  lastBeat = undefined;
  const listen = wanted ? "addEventListener" : "removeEventListener";
  // Safari may give the lock only within a tap.
  for (const type of ["click", "visibilitychange"]) document[listen](type, takeLock);
  document[listen]("click", forgetSleep);
  if (wanted) {
    noteAwake();
    beating = setInterval(() => noteAwake(), BEAT_MS);
    takeLock();
  } else {
    void lock?.then((sentinel) => sentinel?.release());
    lock = wakefulness.slept = undefined;
    wakefulness.mayLock = false;
  }
}
