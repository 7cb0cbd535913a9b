// Fetches what the phone will need when there is no signal.
import type { Section } from "../pack";
import { followAccount, hasSignedOut } from "./account";
import { ask } from "./network";
import type { Paper, Things, TrustedKey } from "./store";

/**
 * Resolves to whether the server answered. `keep` must also apply each change to `things`.
 * The two long lists are left alone if they are younger than `freshSeconds` and already have this phone's key.
 */
export async function refresh(things: Things, keep: (changed: Things) => Promise<void>, freshSeconds = 0): Promise<boolean> {
  const me = await followAccount(things, keep);
  if (!me) return false;
  const age = me.time - Math.min(things.trust?.time ?? 0, things.sections?.time ?? 0);
  const areFresh = Math.abs(age) < freshSeconds && things.trust?.keys.some(({ kid }) => kid === things.identity?.signer?.kid);
  const [trust, pack, live] = await Promise.all([
    areFresh ? null : ask<{ keys: TrustedKey[]; with_people: boolean; time: number }>("trust", "keys"),
    areFresh ? null : ask<{ sections: Section[]; demo: boolean }>("sections", "sections"),
    me.person?.role === "station-master" ? ask<{ papers: Paper[] }>("papers", "papers") : null,
  ]);
  if (me.person && hasSignedOut()) return true;
  // When the session has lapsed the server sends no crew keys, and those already here are still of use.
  const crewKeys = (!trust?.with_people && things.trust?.keys.filter(({ role }) => role)) || [];
  await keep({
    ...(trust && { trust: { keys: [...trust.keys, ...crewKeys], time: trust.time } }),
    ...(pack && { sections: { sections: pack.sections, demo: pack.demo, time: me.time } }),
    ...(live && { papers: live.papers }),
  });
  return true;
}
