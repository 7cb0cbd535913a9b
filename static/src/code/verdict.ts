// Is a code genuine, and is it right here? crewapp/signing/verdict.py runs the same vectors for the signature.
import type { TrustedKey } from "../device/store";
import { type Code, ES256, NO_KEY } from "./code";
import { type Doc, kindOf } from "./payload";

export interface Here {
  station?: string;
  section?: string;
  train?: string;
}

/** The phone's list may be old, so a key that it lacks proves nothing either way. */
export const CANNOT_CHECK = "cannot-check";

export async function signatureOf(code: Code, keys: TrustedKey[]): Promise<string> {
  const { document } = code;
  const key = keys.find(({ kid }) => kid === code.kid);
  if (document.drill) return "drill";
  if (code.kid === NO_KEY) return "unsigned";
  if (!key || !crypto.subtle) return CANNOT_CHECK;
  const publicKey = await crypto.subtle.importKey("jwk", key.jwk, ES256, false, ["verify"]);
  if (!(await crypto.subtle.verify(ES256, publicKey, code.signature, code.signed))) return "altered";
  if (!maySign(key, document)) return "wrong-signer";
  // A phone's clock may run slow, so only a station's key is held to its starting time.
  const tooEarly = !key.role && document.at < key.valid_from;
  return tooEarly || document.at > (key.valid_until ?? Infinity) ? "key-not-valid" : "genuine";
}

function maySign(key: TrustedKey, document: Doc): boolean {
  const { signer } = kindOf(document);
  if (signer === "crew") return Boolean(key.role);
  return key.station === document.station && key.role === (signer === "station" ? undefined : "station-master");
}

/** What either side leaves blank is not compared. */
export function placementOf(document: Doc, here: Here): string {
  const comparisons: [string, string | undefined, (string | undefined)[]][] = [
    ["wrong-section", here.section, [document.section]],
    ["wrong-station", here.station, document.station ? [document.station, document.to] : []],
    ["wrong-train", here.train, [document.train]],
  ];
  const compared = comparisons.filter(([, mine, named]) => mine && named.some(Boolean));
  return compared.find(([, mine, named]) => !named.includes(mine))?.[0] ?? (compared.length ? "right" : "not-checked");
}
