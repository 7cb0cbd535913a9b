// Scanning a code, and what may be done with it.

import { html, nothing } from "lit-html";
import { ListChecks, ScanLine } from "lucide-static";
import { correctionOf, isRelief } from "../chain/standing";
import { type Code, readCode } from "../code/code";
import { type Content, kindOf } from "../code/payload";
import { placementOf } from "../code/verdict";
import type { Paper } from "../device/store";
import { underWay } from "../guide/incident";
import { canBeJoined } from "../guide/joining";
import { asRecords, make } from "../kept/outbox";
import { sections, things } from "../kept/things";
import { records, save } from "../kept/work";
import {
  cancelOnArrival,
  keptPapers,
  mayBeTrue,
  myStation,
  recordAbout,
  type Scan,
  serverPapers,
  spentAs,
} from "../scanning/judging";
import { attemptWords, codeIn } from "../scanning/keyboard";
import { scanner } from "../scanning/scanner";
import { t } from "../text/words";
import { acknowledgementForm, showingBack } from "../widgets/acknowledging";
import { button, fold, heading, link, notice, remember, scratch, textField, type View } from "../widgets/controls";
import { paper, reliefBriefing } from "../widgets/paper";
import { paperInBrief } from "../widgets/paper-in-brief";
import { sectionPicker } from "../widgets/sections";
import { wordInBrief } from "../widgets/word";
import { takeDuty } from "./duty";
import { here, isForJoining, joinFrom, receive, received } from "./receiving";
import { givenUpAt, isAcknowledged, justBookedIn, verdict } from "./verdict";
import { whatToDo } from "./what-to-do";

let candidates: Paper[] = [];

async function lookUp(event: Event): Promise<void> {
  event.preventDefault();
  const number = scratch.get("number") ?? "";
  candidates = keptPapers(number);
  remember("looking", "asking");
  const found = await serverPapers(number);
  if (scratch.get("number") !== number) return;
  candidates = found ?? candidates;
  remember("looking", found ? "answered" : "no-answer");
}

function byNumber(): View {
  const outcomes: Record<string, string> = {
    asking: t("Asking the server…"),
    answered: t("No paper of this station’s sections has that number."),
    "no-answer": t(
      "It is not among the papers kept on this phone, and the server did not answer or your sign-in has ended.",
    ),
  };
  const looking = scratch.get("looking");
  return html`<form @submit=${lookUp}>
      ${textField("number", t("Or type the ticket’s number"), "", (text) => scratch.set("number", text), { capitals: true })}
      <button class="button">${t("Look up")}</button>
    </form>
    ${notice("warn", looking && !candidates.length && outcomes[looking])}
    <div class="choices">${looking ? candidates.map(({ number, code }) => button(number, () => receive(code), "answer", t("Compare it with the paper in your hand"))) : nothing}</div>`;
}

const toRegister = (): View => (myStation() ? link(t("Open the register"), "/station/", "quiet") : nothing);

export function scanScreen(): View {
  const pasting = textField(
    "pasted",
    t("Or paste a code"),
    "",
    (text) => readCode(codeIn(text)) && receive(codeIn(text) ?? ""),
  );
  const { attempt } = received;
  return html`${heading(t("Scan a code"))}
    <p>${t("Point the camera at the QR code on a ticket, a paper or another phone.")}</p>
    ${attempt ? notice(attempt === "begun" ? "plain" : "bad", attemptWords(attempt)) : nothing}
    ${scanner(receive)} ${pasting} ${myStation() ? byNumber() : nothing} ${toRegister()}`;
}

function cancelling(scan: Scan, code: Code): View {
  const isBookedIn = justBookedIn(scan, here());
  if (
    givenUpAt(code.document) !== myStation() ||
    scan.isCancelledNow ||
    (spentAs(code) && !isBookedIn) ||
    ["unsigned", "unknown-key"].includes(scan.signature)
  )
    return nothing;
  if (scan.server?.trouble) {
    const train = new URLSearchParams({ train: scan.server.corrected_train ?? code.document.train ?? "" });
    const page = `/sections/${code.document.section}/enter/arrive?${train}`;
    return link(t("Record its arrival in the register"), page, "primary");
  }
  if (!things.identity?.signer?.enrolled) return notice("warn", t("Sign in again on this device to cancel it."));
  return html`<div class="choices">
      ${isBookedIn ? nothing : button(t("Arrived complete"), () => cancelOnArrival(scan, code, true), "primary", t("Cancels the paper"))}
      ${button(t("Arrived incomplete"), () => cancelOnArrival(scan, code, false), "answer", t("Vehicles are left in the section"))}
    </div>`;
}

function acknowledgingHere(code: Code): View {
  const earlier = recordAbout(code, "acknowledgement");
  const given = readCode(earlier?.origin === "here" ? earlier.code : scratch.get("acknowledgement"));
  if (given)
    return isRelief(code)
      ? html`${notice("good", t("You have acknowledged it."))} ${paperInBrief(given)}`
      : showingBack(given);
  const give = async (content: Content): Promise<void> => {
    const made = await make(content);
    await save(undefined, asRecords(made));
    remember("acknowledgement", made.text);
  };
  return acknowledgementForm(code, { train: here().train ?? "", name: things.identity?.person.name ?? "" }, give);
}

function joining(scan: Scan, code: Code, look: string): View {
  if (!isForJoining(scan, code) || !canBeJoined(code) || code.document.drill || underWay()) return nothing;
  return html`<div class="choices">${button(t("Join this breakdown"), () => joinFrom(code), look, t("If you are one of this train’s crew"))}</div>`;
}

function actions(scan: Scan, code: Code): View {
  const { kind, incident, section = "", to = "", train = "" } = code.document;
  const asksAcknowledgement =
    ((kind === "instruction" && !isAcknowledged(scan)) || isRelief(code)) &&
    !myStation() &&
    !correctionOf(code.digest, code) &&
    !spentAs(code);
  if (asksAcknowledgement && (mayBeTrue(scan) || code.document.drill))
    return html`${acknowledgingHere(code)} ${joining(scan, code, "")}`;
  if (!mayBeTrue(scan)) return nothing;
  const forTheDesk = (isRelief(code) && scan.acknowledgements?.[0]?.code) || code;
  if (things.isDesk && !scan.server)
    return link(
      t("Enter it at the desk"),
      `/desk#/scanned#${new URLSearchParams({ code: forTheDesk.text })}`,
      "primary",
    );
  if (kind === "staff-note") {
    const receiving = `/sections/${section}/enter/staff_received?${new URLSearchParams({ note: code.text })}`;
    return to === myStation() && scan.signature === "genuine"
      ? link(t("Receive the staff or Pilot Guard"), receiving, "primary")
      : nothing;
  }
  if (myStation() && ["advice", "memo"].includes(kind)) {
    return records.get(code.digest)?.state === "sent"
      ? link(t("Open the incident"), `/incidents/${incident}?paper=${code.digest}`, "primary")
      : notice(
          "bad",
          t("The register does not have this yet. Treat the section as blocked, and tell the other station."),
        );
  }
  if (myStation()) return placementOf(code.document, here()) === "right" ? cancelling(scan, code) : nothing;
  const useAsDuty = (): unknown => takeDuty({ section, to, train });
  return kindOf(code.document).signer === "station"
    ? button(t("Use as today’s duty"), useAsDuty, "primary")
    : joining(scan, code, "primary");
}

export function verdictScreen(): View {
  const { scan, refusal } = received;
  if (!scan) return scanScreen();
  const { code } = scan;
  const { section = "", train = "" } = here();
  const comparing = (): View => html`
    ${sectionPicker(
      sections(),
      sections().find(({ code }) => code === section),
      undefined,
      (chosen) => remember("section", chosen?.code ?? ""),
    )}
    ${textField("train", t("Train"), train, (text) => remember("train", text), { capitals: true })}`;
  const [tone, words] = refusal ? (["bad", refusal] as const) : whatToDo(scan, here());
  const leadsWithPlace = code && isRelief(code) && tone !== "bad" && !myStation();
  const toDo = code && !refusal ? actions(scan, code) : nothing;
  // An acknowledgement comes after what it acknowledges, which must be read first.
  const isLast = !myStation() && !leadsWithPlace;
  return html`${heading(t("Verdict"))} <div class="what-to-do">${notice(tone, words)}</div>
    ${wordInBrief(code?.document.incident)}
    ${leadsWithPlace ? reliefBriefing(code.document) : nothing} ${verdict(scan, here())} ${isLast ? nothing : toDo}
    ${code ? paper(code, { withQr: false, withBriefing: !leadsWithPlace && tone !== "bad" }) : nothing} ${isLast ? toDo : nothing}
    ${code ? fold(t("Compare with a section or train"), comparing, "comparing") : nothing}
    <div class="choices">
      ${link(t("Scan another"), "#scan", "", "", ScanLine)}
      ${underWay() ? link(t("Back to my orders"), "#incident", "", "", ListChecks) : nothing} ${toRegister()}
    </div>`;
}
