// The phone's satellite fixes. Nothing waits for them, and the browser is asked only when he taps for it.
import type { Fix } from "../guide/bounds";

/** The newest first. */
export const fixes: Fix[] = [];
export const permission = { state: (navigator.geolocation ? "prompt" : "denied") as PermissionState };

const USUAL_DELAY_MS = 2000;

let latest: { stamp: number; arrived: number } | undefined;
let clockDifference = 0;
let watch: number | undefined;
let isWanted = false;

const changed = (): boolean => dispatchEvent(new Event("fix"));

function settle(state: PermissionState): void {
  if (permission.state === state) return;
  permission.state = state;
  followPosition(isWanted);
  dispatchEvent(new Event("redraw"));
}

/**
 * A fix may be stamped with satellite time, which can differ from the phone's clock. One such fix looks just like an old
 * one. But when two arrive as far apart as they are stamped, they are live, and what they lag by is the clocks' difference.
 */
function learnClockDifference(stamp: number, arrived: number): void {
  const before = latest;
  latest = { stamp, arrived };
  if (!before) return;
  const stampedApart = stamp - before.stamp;
  const isLive = stampedApart > 0 && Math.abs(arrived - before.arrived - stampedApart) <= Math.min(USUAL_DELAY_MS, stampedApart / 2);
  if (!isLive) return;
  const lag = Math.min(arrived - stamp, before.arrived - before.stamp);
  clockDifference = lag >= 0 && lag <= USUAL_DELAY_MS ? 0 : lag;
  if (fixes[0]) fixes[0].at = before.stamp + clockDifference;
}

function take({ coords: { latitude, longitude, accuracy }, timestamp }: GeolocationPosition): void {
  if (timestamp !== latest?.stamp) {
    learnClockDifference(timestamp, Date.now());
    fixes.unshift({ latitude, longitude, accuracy, at: timestamp + clockDifference });
  }
  fixes.splice(2);
  settle("granted");
  changed();
}

const askBrowser = async (): Promise<PermissionStatus | undefined> => navigator.permissions?.query({ name: "geolocation" }).catch(() => undefined);

/** Any other failure means that he allowed it. A question that he only closed can be asked again. */
async function fail(error: GeolocationPositionError): Promise<void> {
  if (error.code !== error.PERMISSION_DENIED) settle("granted");
  else settle((await askBrowser())?.state === "prompt" ? "prompt" : "denied");
}

export function askForLocation(): void {
  navigator.geolocation?.getCurrentPosition(take, fail, { enableHighAccuracy: true });
}

export async function readPermission(): Promise<void> {
  const status = await askBrowser();
  if (!status) return;
  status.onchange = () => settle(status.state);
  // Safari may say "prompt" even while it gives fixes.
  if (status.state !== "prompt") settle(status.state);
}

export function followPosition(wanted: boolean): void {
  isWanted = wanted;
  if (wanted && permission.state === "granted") watch ??= navigator.geolocation.watchPosition(take, fail, { enableHighAccuracy: true });
  else if (watch !== undefined) watch = void navigator.geolocation.clearWatch(watch);
}
