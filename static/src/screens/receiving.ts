// What a scanned code does. Every camera, photo, paste and keyboard scanner ends here, whichever screen is up.
import { redraw, status } from "../app/status";
import { whyNotHis } from "../chain/answering";
import { correctionOf } from "../chain/standing";
import type { Code } from "../code/code";
import { type DutyCode, readDuty } from "../code/duty";
import type { Here } from "../code/verdict";
import { type Incident, phoneTime } from "../device/store";
import { partName } from "../guide/beliefs";
import { currentDuty, latest, settled, start, underWay, update } from "../guide/incident";
import { canBeJoined, isOvertaken, join } from "../guide/joining";
import { ownPaper } from "../guide/papers";
import { positionIn } from "../guide/position";
import { things } from "../kept/things";
import { shipped } from "../pack/shipped";
import { judge, mayBeTrue, myStation, type Scan } from "../scanning/judging";
import { type Attempt, attemptWords } from "../scanning/keyboard";
import { asCode } from "../text/typed";
import { t } from "../text/words";
import { scratch } from "../widgets/controls";
import { takeDuty } from "./duty";
import { leaveFor } from "./routes";
import { askIfOld } from "./same-stop";
import { findingsOf } from "./verdict";

const BUZZ = { good: [80], other: [250, 100, 250, 100, 250] };
const CREWS_OWN = ["situation", "advice", "memo", "instruction"];

/** `refusal` says why a crew's code was not taken into this phone's incident. */
export const received: { scan?: Scan; refusal?: string; attempt?: Attempt } = {};

export function here(): Here {
  const duty = myStation() ? undefined : currentDuty();
  const train =
    scratch.get("train") ?? ((!underWay()?.trainIsScanned && underWay()?.details.train) || duty?.train) ?? "";
  return { station: myStation(), section: scratch.get("section") ?? duty?.section, train: asCode(train) };
}

function buzzFor(scan: Scan): number[] {
  const isFine = scan.signature === "genuine" && findingsOf(scan, here()).every(([, [tone]]) => tone !== "bad");
  return isFine ? BUZZ.good : BUZZ.other;
}

/** Whether a crew's phone may take this code into its incident. */
export function isForJoining(scan: Scan, code: Code): boolean {
  const { kind, at, drill } = code.document;
  const isRecent = Math.abs(phoneTime() - at) < shipped.old_after_seconds;
  const isCrew = shipped.crew_roles.includes(things.identity?.person.role ?? "guard");
  return (
    CREWS_OWN.includes(kind) &&
    isCrew &&
    isRecent &&
    (mayBeTrue(scan) || Boolean(drill)) &&
    !correctionOf(code.digest, code)
  );
}

export async function joinFrom(code: Code, own?: Incident): Promise<void> {
  if (!own) await start(() => undefined);
  const incident = own ?? underWay();
  if (!incident) return;
  await join(incident, code);
  const { comparing, mustAcknowledge } = await settled(incident);
  const who = partName(String(code.document.role));
  const taken = who
    ? t("This phone now knows what the {who}’s phone knows. See it under Situation.", { who })
    : t("This phone now knows what the other phone knows. See it under Situation.");
  const old = isOvertaken(incident, code) && t("You already have later word from him, so no answer has changed.");
  status.notice = comparing || mustAcknowledge || !canBeJoined(code) ? "" : old || taken;
  leaveFor(incident);
}

async function takeAcknowledgement(incident: Incident, code: Code, instruction: Code): Promise<boolean> {
  received.refusal = whyNotHis(code, instruction);
  if (received.refusal) return false;
  // Only the step that asked for it leads on to a screen that says who has acknowledged.
  const page = positionIn(incident).step?.widget === "acknowledgement" ? "" : "acknowledgement";
  await update(incident, (draft) => {
    draft.documents.acknowledgement = code.text;
  });
  leaveFor(incident, page);
  return true;
}

/** Resolves to whether the incident has taken it. Otherwise it gets a verdict. */
async function offerToIncident(scan: Scan, code: Code): Promise<boolean> {
  const { kind, drill } = code.document;
  const open = drill ? latest(true) : underWay();
  const incident = open?.closed ? undefined : open;
  const instruction = incident && ownPaper(incident, "instruction");
  if (incident && instruction && kind === "acknowledgement" && (mayBeTrue(scan) || drill)) {
    return takeAcknowledgement(incident, code, instruction);
  }
  if (!isForJoining(scan, code)) return false;
  if (code.document.incident === incident?.id) {
    received.refusal = t("That is this phone’s own code.");
    return false;
  }
  // A paper may be scanned by a relief crew too, so only a joining code starts an incident unasked.
  if (!incident && (kind !== "situation" || drill)) return false;
  if (incident && !drill && askIfOld(() => joinFrom(code))) leaveFor(incident);
  else await joinFrom(code, incident);
  return true;
}

/** Any new attempt takes the last verdict off the screen, so that it is never read as this code's. */
export function noteAttempt(attempt: Attempt): void {
  Object.assign(received, { scan: undefined, refusal: undefined, attempt });
  const isScanning = /^#(scan|verdict)/.test(location.hash);
  if (!isScanning && !["begun", "foreign"].includes(attempt)) status.notice = attemptWords(attempt);
  redraw();
}

/** It gets no verdict, because it is no paper. A station has no duty to fill in, and is only told so. */
async function receiveDuty(duty: DutyCode): Promise<void> {
  if (myStation()) return noteAttempt("duty");
  received.attempt = undefined;
  status.notice = attemptWords("duty");
  await takeDuty(duty);
}

/** The writer who scans his own sheet wants only its acknowledgement. */
function wantedFrom(scan: Scan): Scan {
  const given = scan.acknowledgements?.find(({ code }) => code?.document.method === "own-phone");
  return given && underWay()?.id === scan.code?.document.incident ? given : scan;
}

export async function receive(text: string, ...acknowledgements: string[]): Promise<void> {
  noteAttempt("begun");
  const duty = readDuty(text);
  if (duty) return receiveDuty(duty);
  let buzzed: number[] | undefined;
  // The server may know better than the phone did, so a changed verdict is felt too.
  const buzz = (scan: Scan): void => {
    if (buzzFor(scan) !== buzzed) navigator.vibrate?.(buzzFor(scan));
    buzzed = buzzFor(scan);
  };
  const scan = await judge(text, (answered) => answered === received.scan && buzz(answered));
  scan.acknowledgements = await Promise.all(acknowledgements.map((one) => judge(one, () => undefined)));
  buzz(scan);
  const wanted = wantedFrom(scan);
  const isTaken = wanted.code && (await offerToIncident(wanted, wanted.code));
  received.attempt = undefined;
  if (isTaken) return;
  received.scan = scan;
  location.hash = "verdict";
  // A keyboard scanner can give the next code while the last verdict is showing.
  scratch.clear();
  redraw();
}
