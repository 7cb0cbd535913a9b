// An incident's own papers, and the two pages on which a corrected instruction is acknowledged.
import { html, nothing } from "lit-html";
import { FileText, Inbox, PenLine, ScanLine, Users } from "lucide-static";
import { type Code, readCode } from "../code/code";
import { kindOf } from "../code/payload";
import { type Incident, phoneTime } from "../device/store";
import { carriesOutdatedPaper, isStranded } from "../guide/consequences";
import { acknowledgementOf } from "../guide/documents";
import { update } from "../guide/incident";
import { ownPaper } from "../guide/papers";
import { placeOf } from "../guide/place";
import { believedIn } from "../guide/position";
import { packOf } from "../kept/work";
import type { End } from "../pack/shapes";
import { t, timeText } from "../text/words";
import { gettingAcknowledgement, givingAcknowledgement } from "../widgets/acknowledging";
import { badge, button, heading, link, rows, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { isOutOfDate, paper, standingText } from "../widgets/paper";
import { callAndSms } from "../widgets/passing-on";
import { topicOf } from "../widgets/questions";
import { printAndShare } from "../widgets/sharing";
import { paperForm, protectionFirst } from "./ask-for-help";
import { correctThis } from "./correction";
import { lacksAcknowledgement } from "./reminders";
import { leaveFor, routeOf } from "./routes";
import { partScreen } from "./situation";

const KINDS = ["advice", "memo", "instruction", "acknowledgement", "recovery"];

function onePaper(incident: Incident, code: Code): View {
  const { facts } = believedIn(incident);
  const { kind } = code.document;
  const station = placeOf(incident, facts).stations[facts.help_from as End];
  return screen(html`<h1 tabindex="-1" class="unseen">${t(kindOf(code.document).title)}</h1>
    ${paper(code)} ${["advice", "recovery"].includes(kind) ? callAndSms(code, station) : nothing} ${printAndShare(code)}
    ${kind === "instruction" && ownPaper(incident, kind) && !acknowledgementOf(incident) && !isOutOfDate(code) ? link(t("Get his acknowledgement"), routeOf(incident, "acknowledgement"), "primary") : nothing}
    ${kind !== "acknowledgement" && ownPaper(incident, kind) ? correctThis(incident) : nothing}`);
}

/** The papers that he has not written, of those that can belong to this stop. The guide comes to each in its turn. */
function writable(incident: Incident): string[] {
  const { facts } = believedIn(incident);
  const mayHaveFailed = ["disabled", ""].includes(facts.trouble ?? "");
  const mayBeOneTrain = ["one-train", ""].includes(facts.system ?? "");
  const possible = {
    advice: mayHaveFailed || isStranded(facts),
    instruction:
      mayHaveFailed && mayBeOneTrain && (facts.system && facts.me ? facts.part === "goes" : facts.me !== "pilot-guard"),
    memo: mayHaveFailed && facts.system !== "one-train" && (!incident.documents.memo || carriesOutdatedPaper(incident)),
  };
  const kinds = Object.entries(possible).flatMap(([kind, isPossible]) =>
    isPossible && !ownPaper(incident, kind) ? kind : [],
  );
  return topicOf(incident, "help") ? kinds : [];
}

export function writingScreen(incident: Incident, kind = ""): View {
  if (!["advice", "memo", "instruction"].includes(kind) || ownPaper(incident, kind))
    return incidentPapersScreen(incident, kind);
  const { facts } = believedIn(incident);
  // An instruction is from one man to another, so it cannot be written by nobody.
  if (kind === "instruction" && !facts.me) return partScreen(incident, `write/${kind}`);
  const next = kind === "instruction" ? "acknowledgement" : `papers/${kind}`;
  const { above, actions, aside } = paperForm(incident, kind, () => leaveFor(incident, next));
  return screen(html`${heading(t(kindOf({ kind }).title))} ${protectionFirst(facts)} ${above}`, [actions, aside]);
}

export function incidentPapersScreen(incident: Incident, kind = ""): View {
  const chosen = KINDS.includes(kind) && readCode(incident.documents[kind]);
  if (chosen) return onePaper(incident, chosen);
  const held = KINDS.flatMap((one) => readCode(incident.documents[one]) ?? []);
  const row = (code: Code): View => {
    const about = [timeText(code.document.at), standingText(code.digest, code)].filter(Boolean).join(" · ");
    return link(
      t(kindOf(code.document).title),
      routeOf(incident, `papers/${code.document.kind}`),
      "row",
      about,
      FileText,
    );
  };
  const { writes, me } = believedIn(incident).facts;
  const toWrite = (kind: string): View =>
    link(
      t(kindOf({ kind }).title),
      routeOf(incident, `write/${kind}`),
      "row",
      kind === "advice" && writes === "no" && me
        ? t("Someone else is writing the advice")
        : t("Not written yet. Write it now"),
      PenLine,
    );
  return screen(
    html`${heading(t("Papers"))} ${rows(...held.map(row), ...writable(incident).map(toWrite))}
      ${rows(
        link(
          t("Share with the crew"),
          routeOf(incident, "share"),
          "row",
          t("Gives another phone all that this one knows"),
          Users,
        ),
        link(t("Papers and outbox"), "#papers", "row", t("Every paper on this phone"), Inbox),
      )}`,
    link(t("Scan a code"), "#scan", "", "", ScanLine),
  );
}

/** For an instruction that was written early, or has been corrected since it was acknowledged. */
export function acknowledgeAgainScreen(incident: Incident): View {
  const { between, actions } = gettingAcknowledgement(incident);
  const onPaper = async (): Promise<void> => {
    await update(incident, (draft) => {
      draft.acknowledgedOnPaper = ownPaper(draft, "instruction")?.digest;
    });
    leaveFor(incident);
  };
  const isStale = lacksAcknowledgement(incident);
  const title = isStale ? t("Have the corrected instruction acknowledged") : t("Hand him the phone to sign");
  return screen(
    html`<div class="titled">${heading(acknowledgementOf(incident) ? t("Acknowledgement") : title)} ${badge("13.04(1)(b)")}</div>
      ${isStale ? html`<p>${t("His acknowledgement was for the old instruction. Do not leave until he has acknowledged this one.")}</p>` : nothing}
      ${between}`,
    acknowledgementOf(incident)
      ? button(t("Back to my orders"), () => leaveFor(incident), "primary")
      : [actions, isStale ? button(t("He has acknowledged it on paper"), onPaper, "quiet") : nothing],
  );
}

/** For whoever has just scanned an instruction, at whatever step he was. */
export function giveAcknowledgementScreen(incident: Incident): View | undefined {
  if (!incident.mustAcknowledge) return undefined;
  const { between } = givingAcknowledgement(incident);
  const leave = (): unknown =>
    update(incident, (draft) => {
      delete draft.mustAcknowledge;
      // His orders come to the same step later, and must not ask again.
      const step = packOf(draft).steps.find(({ widget }) => widget === "receive")?.id;
      const { me } = believedIn(draft).facts;
      if (step && acknowledgementOf(draft)) draft.log.push({ step, answer: "scanned", at: phoneTime(), as: me });
    });
  return screen(
    html`<div class="titled">${heading(t("Acknowledge his written instruction"))} ${badge("13.04(1)(b)")}</div> ${between}`,
    acknowledgementOf(incident)
      ? button(t("He has scanned my acknowledgement"), leave, "primary")
      : button(t("Back to my orders"), leave, "quiet"),
  );
}
