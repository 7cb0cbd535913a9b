// The files that only a station's browsers keep, and the runtime that only its desk does.
// An update fetches both.
import { readKept } from "../desk/store";

interface File {
  url: string;
  integrity: string;
}

declare const self: ServiceWorkerGlobalScope & { ON_DEMAND: { station: File[]; desk: File[] } };

const CACHE = "on-demand";
const every = [...self.ON_DEMAND.station, ...self.ON_DEMAND.desk];
const keyOf = ({ url, integrity }: File): string => new URL(`${url}?${encodeURIComponent(integrity)}`, self.location.href).href;

export const onDemandAt = (path: string): File | undefined => every.find(({ url }) => url === path);
export const keptCopy = async (file: File): Promise<Response | undefined> => (await caches.open(CACHE)).match(keyOf(file), { ignoreVary: true });

const fetching = new Map<string, Promise<void>>();

export async function obtain(file: File): Promise<Response> {
  const fetchIt = async (): Promise<void> => (await caches.open(CACHE)).put(keyOf(file), await fetch(file.url, { integrity: file.integrity }));
  if (!(await keptCopy(file))) {
    if (!fetching.has(file.url)) fetching.set(file.url, fetchIt().finally(() => fetching.delete(file.url)));
    await fetching.get(file.url);
  }
  return (await keptCopy(file)) as Response;
}

export async function fetchWhatIsWanted(): Promise<void> {
  const { glance, desk } = await readKept().catch(() => ({ glance: undefined, desk: undefined }));
  await Promise.all((desk ? every : glance ? self.ON_DEMAND.station : []).map(obtain));
}

export async function dropEarlierReleases(): Promise<void> {
  const cache = await caches.open(CACHE);
  for (const request of await cache.keys()) if (!every.some((file) => keyOf(file) === request.url)) await cache.delete(request);
}
