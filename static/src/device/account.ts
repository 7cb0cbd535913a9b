// Who uses this phone, and its signing key. The key outlives the server's session: only signing out drops it.
import { toHex } from "../code/bytes";
import { ask } from "./network";
import { cookie, setCookie } from "./preferences";
import { changes, database, type Identity, phoneTime, type Things, writeThings } from "./store";

interface Me {
  time: number;
  person: Identity["person"] | null;
  revoked: boolean;
  deputed?: boolean;
  desk_code?: string;
  enrolled?: boolean;
  csrf?: string;
}

export const hasSignedOut = (): boolean => Boolean(cookie("signed_out"));

export async function newSigner(): Promise<Identity["signer"]> {
  if (!crypto.subtle) return undefined;
  const pair = await crypto.subtle.generateKey({ name: "ECDSA", namedCurve: "P-256" }, false, ["sign"]);
  const point = await crypto.subtle.exportKey("raw", pair.publicKey);
  const kid = toHex(new Uint8Array(await crypto.subtle.digest("SHA-256", point), 0, 8));
  return { kid, key: pair.privateKey, point: toHex(new Uint8Array(point)), enrolled: false };
}

/** What is left once a person has gone: nothing of his, and no crew's names. */
export function withoutPerson({ trust }: Things): Things {
  const stationKeys = trust && { ...trust, keys: trust.keys.filter(({ role }) => !role), place: trust.place && { ...trust.place, people: 0 } };
  return { identity: undefined, deputed: false, deskCode: "", duty: undefined, papers: undefined, trust: stationKeys };
}

/** What he could see becomes his, so that the next person sees only a stop that is still open. It is still uploaded. */
async function putAwayRecords(owner: string): Promise<void> {
  const writing = (await database()).transaction(["incidents", "records"], "readwrite");
  const claim = async (name: "incidents" | "records"): Promise<void> => {
    for await (const cursor of writing.objectStore(name)) if (!cursor.value.owner) await cursor.update({ ...cursor.value, owner });
  };
  await Promise.all([claim("incidents"), claim("records"), writing.done]);
}

export async function signOut(things: Things): Promise<void> {
  // With no network the session's own cookie cannot be cleared, so the server is told by this one.
  setCookie("signed_out", "1");
  await writeThings(withoutPerson(things));
  if (things.identity) await putAwayRecords(things.identity.person.staff_number);
  changes?.postMessage("things");
}

/** Follows the server's view of who is signed in. Resolves to that view, or null with no answer. */
export async function followAccount(things: Things, keep: (changed: Things) => Promise<void>): Promise<Me | null> {
  let { identity } = things;
  const me = await ask<Me>(`me?kid=${identity?.signer?.kid ?? ""}`, "revoked");
  if (!me) return null;
  await keep({ drift: phoneTime() - me.time, ...(me.person && { deputed: me.deputed, deskCode: me.desk_code }) });
  const someoneElse = me.person && me.person.staff_number !== identity?.person.staff_number;
  if (identity && (me.revoked || someoneElse)) {
    if (someoneElse) await putAwayRecords(identity.person.staff_number).catch(() => undefined);
    // A revoked phone may be in the middle of a breakdown, so it loses its key but keeps its records in sight.
    await keep(someoneElse ? withoutPerson(things) : { ...withoutPerson(things), identity: { person: identity.person }, revoked: true });
    identity = undefined;
  }
  if (!me.person || hasSignedOut() || (identity?.signer?.enrolled && me.enrolled)) return me;
  const signer = identity?.signer ?? (await newSigner());
  // Kept before it is enrolled, so that a page closed halfway leaves no second key behind.
  await keep({ identity: { person: me.person, signer }, revoked: false });
  const device = { public_key: signer?.point, label: /\((.*?)\)/.exec(navigator.userAgent)?.[1] };
  const enrolled = signer && (await ask<{ kid: string }>("devices", "kid", device, { "X-CSRFToken": me.csrf ?? "" }));
  if (signer && enrolled?.kid === signer.kid && !hasSignedOut()) {
    await keep({ identity: { person: me.person, signer: { ...signer, enrolled: true } } });
  }
  return me;
}
