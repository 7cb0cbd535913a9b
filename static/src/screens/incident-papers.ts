// An incident's own papers, and the two pages on which a corrected instruction is acknowledged.
import { html, nothing } from "lit-html";
import { FileText, Inbox, ScanLine, Users } from "lucide-static";
import { correctionOf } from "../chain/standing";
import { type Code, readCode } from "../code/code";
import { kindOf } from "../code/payload";
import { type Incident, phoneTime } from "../device/store";
import { acknowledgementOf } from "../guide/documents";
import { update } from "../guide/incident";
import { ownPaper } from "../guide/papers";
import { placeOf } from "../guide/place";
import { believedIn } from "../guide/position";
import { packOf } from "../kept/work";
import type { End } from "../pack/shapes";
import { t, timeText } from "../text/words";
import { gettingAcknowledgement, givingAcknowledgement } from "../widgets/acknowledging";
import { badge, button, heading, link, notice, rows, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { deliveryText, paper } from "../widgets/paper";
import { callAndSms } from "../widgets/passing-on";
import { printAndShare } from "../widgets/sharing";
import { correctThis } from "./correction";
import { leaveFor, routeOf } from "./routes";

const KINDS = ["advice", "memo", "instruction", "acknowledgement", "recovery"];

function onePaper(incident: Incident, code: Code): View {
  const { facts } = believedIn(incident);
  const { kind } = code.document;
  const station = placeOf(incident, facts).stations[facts.help_from as End];
  return screen(html`<h1 tabindex="-1" class="unseen">${t(kindOf(code.document).title)}</h1>
    ${paper(code)} ${["advice", "recovery"].includes(kind) ? callAndSms(code, station) : nothing} ${printAndShare(code)}
    ${kind !== "acknowledgement" && ownPaper(incident, kind) ? correctThis(incident) : nothing}`);
}

export function incidentPapersScreen(incident: Incident, kind = ""): View {
  const chosen = KINDS.includes(kind) && readCode(incident.documents[kind]);
  if (chosen) return onePaper(incident, chosen);
  const held = KINDS.flatMap((one) => readCode(incident.documents[one]) ?? []);
  const row = (code: Code): View => {
    const stands = correctionOf(code.digest, code) ? t("Superseded") : deliveryText(code.digest, true);
    const about = [timeText(code.document.at), stands].filter(Boolean).join(" · ");
    return link(
      t(kindOf(code.document).title),
      routeOf(incident, `papers/${code.document.kind}`),
      "row",
      about,
      FileText,
    );
  };
  return screen(
    html`${heading(t("Papers"))} ${rows(...held.map(row))}
      ${notice("plain", !held.length && t("No paper has been written yet. The guide writes each one when it is due."))}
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

/** For the writer, whose earlier acknowledgement no longer counts. */
export function acknowledgeAgainScreen(incident: Incident): View {
  const { between, under, actions } = gettingAcknowledgement(incident);
  const onPaper = async (): Promise<void> => {
    await update(incident, (draft) => {
      draft.acknowledgedOnPaper = ownPaper(draft, "instruction")?.digest;
    });
    leaveFor(incident);
  };
  const isGiven = acknowledgementOf(incident);
  return screen(
    html`<div class="titled">${heading(t("Have the corrected instruction acknowledged"))} ${badge("13.04(1)(b)")}</div>
      ${isGiven ? nothing : html`<p>${t("His acknowledgement was for the old instruction. Do not leave until he has acknowledged this one.")}</p>`}
      ${between}`,
    isGiven
      ? button(t("Back to my orders"), () => leaveFor(incident), "primary")
      : [actions, button(t("He has acknowledged it on paper"), onPaper, "quiet")],
    under,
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
