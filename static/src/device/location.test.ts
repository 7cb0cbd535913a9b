import { beforeEach, expect, test, vi } from "vitest";
import { usable } from "../guide/bounds";

let give: (position: unknown) => void;
let refuse: (error: unknown) => unknown;
const watchPosition = vi.fn(() => 1);

/** As Safari, which says "prompt" whatever he has answered. */
async function openPage() {
  vi.resetModules();
  vi.stubGlobal("navigator", {
    permissions: { query: async () => ({ state: "prompt" }) },
    geolocation: {
      watchPosition,
      clearWatch: () => undefined,
      getCurrentPosition: (take: typeof give, fail: typeof refuse) => ([give, refuse] = [take, fail]),
    },
  });
  const location = await import("./location");
  location.followPosition(true);
  location.askForLocation();
  return location;
}

const fixStamped = (secondsAgo: number): void =>
  give({ coords: { latitude: 25, longitude: 79, accuracy: 5 }, timestamp: Date.now() - secondsAgo * 1000 });

beforeEach(() => {
  vi.useFakeTimers();
  watchPosition.mockClear();
});

test.each([15, -15, 3600])("live fixes that are stamped %i s off the phone's clock are used", async (off) => {
  const { fixes } = await openPage();
  fixStamped(off);
  expect(usable(fixes[0], Date.now())).toBeUndefined();
  vi.advanceTimersByTime(1000);
  fixStamped(off);
  expect(fixes.filter((fix) => usable(fix, Date.now()))).toHaveLength(2);
  vi.advanceTimersByTime(11_000);
  expect(usable(fixes[0], Date.now())).toBeUndefined();
});

test("old fixes that arrive together, as after a sleep, are still old", async () => {
  const { fixes } = await openPage();
  for (const age of [62, 61, 60]) fixStamped(age);
  expect(usable(fixes[0], Date.now())).toBeUndefined();
});

test("the browser's question can be asked again after he has closed it", async () => {
  const { permission } = await openPage();
  await refuse({ code: 1, PERMISSION_DENIED: 1 });
  expect(permission.state).toBe("prompt");
});

test("once he has allowed it the position is followed, though the first try finds none", async () => {
  const { permission, readPermission } = await openPage();
  await refuse({ code: 2, PERMISSION_DENIED: 1 });
  await readPermission();
  expect([permission.state, watchPosition.mock.calls.length]).toEqual(["granted", 1]);
});
