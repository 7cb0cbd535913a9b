// The three answers about a scanned code, each in words.
import { html, nothing } from "lit-html";
import { whyNotHis, wrongName, wrongTrain } from "../chain/answering";
import { correctionOf } from "../chain/standing";
import type { Code } from "../code/code";
import type { Doc } from "../code/payload";
import { CANNOT_CHECK, type Here, placementOf } from "../code/verdict";
import { serverTime, things } from "../kept/things";
import { shipped } from "../pack/shipped";
import { mayBeTrue, recordAbout, type Scan, spentAs } from "../scanning/judging";
import { label, momentText, t } from "../text/words";
import { notice, TONE_ICONS, type Tone, type View } from "../widgets/controls";
import { icon } from "../widgets/icon";
import { deliveryText, named, whatIsCorrected } from "../widgets/paper";

type Finding = [tone: Tone, words: string, detail?: string];

function lastSynced(): string {
  return things.trust ? t("Last synced at {time}.", { time: momentText(things.trust.time) }) : t("This phone has never synced.");
}

function genuine({ code, signature }: Scan): Finding {
  if (signature === CANNOT_CHECK) return ["warn", t("Cannot be checked"), `${t("Its key is not on this phone’s list. It may be genuine or forged.")} ${lastSynced()}`];
  const words = t(shipped.signature_words[signature] ?? signature);
  if (signature !== "genuine") return [signature === "unsigned" ? "warn" : "bad", words];
  const key = things.trust?.keys.find(({ kid }) => kid === code?.kid);
  const signer = key?.role ? `${key.name} · ${label(key.role)}` : code ? named(code.document, code.document.station) : undefined;
  return ["good", words, signer && t("Signed by {signer}", { signer })];
}

/** A ticket is given up at the far end. A one-train paper comes back to the base station. */
export function givenUpAt({ kind, to, station }: Doc): string | undefined {
  return kind.endsWith("ticket") ? to : ["manuscript", "relief-authority"].includes(kind) ? station : undefined;
}

function rightHere({ server }: Scan, { document }: Code, here: Here): Finding {
  const train = server?.corrected_train ?? document.train ?? "";
  const check = server?.corrected_train ? t("Its number has been corrected. Check that the train is {train}.", { train }) : train && !here.train ? t("Check that the train is {train}.", { train }) : "";
  const compared = [document.station && named(document, here.station), document.section && here.section, document.train && here.train].filter(Boolean);
  const isUsedElsewhere = here.station && here.station === document.station && document.kind.endsWith("ticket");
  const endsHere = here.station && here.station === givenUpAt(document);
  const findings: Record<string, Finding> = {
    right: isUsedElsewhere
      ? ["warn", t("Issued here, for a train going to {station}", { station: named(document, document.to) })]
      : [endsHere ? "plain" : "good", t("Right for {names}", { names: compared.join(", ") }), `${endsHere ? t("Its journey ends here.") : ""} ${check}`.trim()],
    "wrong-section": ["bad", t("It is for another section: {section}", { section: document.section ?? "" })],
    "wrong-station": ["bad", t("It is for another section: {section}", { section: document.section ?? document.station ?? "" })],
    "wrong-train": ["bad", t("It is for another train: {train}", { train: document.train ?? "" })],
  };
  return findings[placementOf(document, here)] ?? ["warn", t("Not compared"), t("Give the section or train below to compare them.")];
}

/** The time at which its train was booked in here a moment ago, on a page or by another of its papers. */
export function justBookedIn({ server, code }: Scan, here: Here): number | undefined {
  const at = server?.status === "cancelled" ? server.closed_at : undefined;
  const isGivenUpHere = code && here.station === givenUpAt(code.document) && !recordAbout(code, "cancellation");
  return at && here.station && isGivenUpHere && serverTime() - at < shipped.just_in_seconds ? at : undefined;
}

function stillLive(scan: Scan, code: Code, here: Here): Finding {
  const spent = spentAs(code);
  const cancellation = recordAbout(code, "cancellation");
  if (spent === "withdrawn") return ["bad", t("Withdrawn"), t("It must not be used. If a train has travelled on it, record an irregularity.")];
  if (scan.isCancelledNow || justBookedIn(scan, here)) return ["good", t("Cancelled"), cancellation && deliveryText(cancellation.digest)];
  if (spent) return ["bad", t("Cancelled"), `${t("It must not be used again.")} ${cancellation ? deliveryText(cancellation.digest) : ""}`];
  if (scan.server?.status === "issued") return ["good", t("Issued, and not cancelled")];
  if (scan.server?.status === "not-recorded" && code.document.desk) return ["warn", t("Not known"), t("It is from a station’s desk, whose entries have not reached the register.")];
  if (scan.server?.status === "not-recorded") return ["bad", t("The register has no such paper")];
  return ["warn", t("Not known"), scan.server === undefined ? t("Asking the server…") : scan.server ? "" : lastSynced()];
}

function superseded(code: Code): Finding | undefined {
  const correction = correctionOf(code.digest, code);
  const stays = [code.document.kind, code.document.acknowledges].includes("instruction") ? t("Keep the train stationary, and ask for the corrected paper.") : "";
  return correction && ["bad", t("Superseded"), `${whatIsCorrected(code.document, correction)} ${stays}`];
}

function uncorrected({ server, signature }: Scan): Finding {
  // The server lets no unsigned paper replace another, so its silence proves nothing of one.
  if (signature !== "genuine") return ["warn", t("Not known"), t("A correction of this paper could not be checked. Ask its writer whether it is the latest.")];
  return server ? ["good", t("No correction has reached the server")] : ["warn", t("Not known"), t("This phone has seen no correction of it.")];
}

export function findingsOf(scan: Scan, here: Here): [string, Finding][] {
  const { code } = scan;
  const first: [string, Finding] = [t("Is it genuine?"), genuine(scan)];
  if (!code) return [first];
  const untrusted: Finding = ["bad", t("What it says cannot be trusted")];
  const live = superseded(code) ?? (code.document.serial ? stillLive(scan, code, here) : uncorrected(scan));
  const isBelieved = mayBeTrue(scan) && scan.signature !== "unknown-key";
  return [first, [t("Is it for this place and train?"), isBelieved ? rightHere(scan, code, here) : untrusted], [t("Is it still in force?"), isBelieved ? live : untrusted]];
}

/** A finger signs on the writer's own phone, so that phone's key must vouch for it. */
function whyNotDrawn({ kid, document }: Code, paper: Code): string | undefined {
  if (kid !== paper.kid || !document.drawing) return t("Do not act on this code.");
  return wrongTrain(paper, document.train ?? paper.document.train ?? "") ?? wrongName(paper, document.name);
}

function acknowledged(given: Scan, paper: Code): Finding {
  const code = given.code as Code;
  const [tone, words, signer] = genuine(given);
  const fault = tone === "bad" ? words : (code.document.method === "drawn" ? whyNotDrawn : whyNotHis)(code, paper);
  if (fault) return ["bad", t("The acknowledgement does not count"), fault];
  return [tone, t("Acknowledged by {name}", { name: code.document.name ?? "" }), tone === "good" ? signer : words];
}

const acknowledgementsOf = ({ code, acknowledgements = [] }: Scan): Finding[] => acknowledgements.map((given) => acknowledged(given, code as Code));

export const isAcknowledged = (scan: Scan): boolean => acknowledgementsOf(scan).some(([tone]) => tone === "good");

function warnings({ server }: Scan, code: Code): View {
  const isOld = serverTime() - code.document.at > shipped.old_after_seconds;
  const key = things.trust?.keys.find(({ kid }) => kid === code.kid);
  const isRevoked = server ? server.warnings?.includes("revoked") : key?.role && key.valid_until !== null;
  return html`
    ${notice("warn", isOld && t("It is more than 12 hours old."))}
    ${notice("bad", server?.warnings?.includes("section-blocked") && !superseded(code) && t("The section has been blocked since this was issued. No train may start on it."))}
    ${notice("warn", isRevoked && t("The phone that signed this has since been revoked."))}
  `;
}

export function verdict(scan: Scan, here: Here): View {
  const row = ([question, [tone, words, detail]]: [string, Finding]): View => html`<li class="row ${tone}">
    ${icon(TONE_ICONS[tone])}
    <span><small>${question}</small><b>${words}</b>${detail ? html`<small>${detail}</small>` : nothing}</span>
  </li>`;
  // A false acknowledgement says nothing against the paper, so it is not among the paper's own findings.
  const acknowledgements = acknowledgementsOf(scan).map((finding) => row([t("Acknowledgement"), finding]));
  return html`<div role="status"><ul class="card rows verdict">${findingsOf(scan, here).map(row)}${acknowledgements}</ul></div>
    ${scan.code ? warnings(scan, scan.code) : nothing}`;
}
