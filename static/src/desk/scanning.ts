// A code that is scanned at the desk: its signature is checked here, and Python says where it leads.
import { readCode } from "../code/code";
import { signatureOf } from "../code/verdict";
import { asRecords, scanned } from "../kept/outbox";
import { things } from "../kept/things";
import { save } from "../kept/work";
import { shipped } from "../pack/shipped";
import { t } from "../text/words";
import { kept, type Scanned } from "./working";

export async function readAtTheDesk(text: string): Promise<Scanned | undefined> {
  const code = readCode(text);
  if (!code) return undefined;
  const listed = things.trust?.keys.find(({ kid }) => kid === code.kid);
  // Each report brings revocations, while the list itself is fetched seldom and needs a sign-in.
  const key = listed && { ...listed, valid_until: kept.told?.revoked?.[listed.kid] ?? listed.valid_until };
  const signature = await signatureOf(code, key ? [key] : []);
  const signers = signature === "genuine" && key?.role && key.valid_until === null ? [[key.kid, key.name ?? "", key.role]] : [];
  // An advice goes to the server inside its entry.
  if (["acknowledgement", "instruction"].includes(code.document.kind) && signature !== "altered") await save(undefined, asRecords(scanned(code, signature)));
  const words = shipped.signature_words[signature];
  return { text: code.text, digest: code.digest, document: code.document, signature, signers, verdict: words ? t(words) : t("Cannot be checked") };
}
