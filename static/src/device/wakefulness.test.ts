import { expect, test } from "vitest";
import { pause } from "./waiting";
import { keepAwake, wakefulness } from "./wakefulness";

test.each([
  ["iPhone OS 17_6_1 like Mac OS X", true, true],
  ["iPhone OS 18_3 like Mac OS X", true, true],
  ["iPhone OS 18_4 like Mac OS X", true, false],
  ["Intel Mac OS X 10_15_7) Version/26.0", true, false],
  ["iPhone OS 17_6_1 like Mac OS X", false, false],
])("on %s (from the home screen: %s), a lock that was given is doubted: %s", async (userAgent, standalone, mayLock) => {
  const wakeLock = { request: async () => Object.assign(new EventTarget(), { release() {} }) };
  Object.assign(document, { addEventListener() {}, removeEventListener() {} });
  Object.assign(navigator, { userAgent, standalone, maxTouchPoints: 5, wakeLock });
  keepAwake(false);
  keepAwake(true);
  await pause(0);
  expect(wakefulness.mayLock).toBe(mayLock);
});
