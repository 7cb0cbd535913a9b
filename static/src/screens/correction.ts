// Changing what was typed about the train, and getting a corrected advice to the station.
import { html, nothing } from "lit-html";
import { Pencil } from "lucide-static";
import { newsOf } from "../chain/standing";
import { type Code, readCode } from "../code/code";
import type { Incident } from "../device/store";
import { ADVICE_NEEDS, PLACE_NEEDS, withCause } from "../guide/documents";
import { fixOnTheTrain } from "../guide/doubts";
import { amend, settled, update, writing } from "../guide/incident";
import { awaitsCorrection, hasWritten, ownPaper } from "../guide/papers";
import { placeOf } from "../guide/place";
import { believedIn } from "../guide/position";
import { packOf, records } from "../kept/work";
import type { End, Facts } from "../pack/shapes";
import { t } from "../text/words";
import { button, heading, notice, radios, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { rowsOf } from "../widgets/paper";
import { paperInBrief } from "../widgets/paper-in-brief";
import { asTyped, mayGoOn, particulars, setting } from "../widgets/particulars";
import { callAndSms } from "../widgets/passing-on";
import { dropCorrection, sectionField } from "./ask-for-help";
import { leaveFor, routeOf } from "./routes";

export function correctThis(incident: Incident): View {
  return incident.closed
    ? nothing
    : button(t("Something in it is wrong"), () => beginCorrection(incident), "quiet", "", Pencil);
}

export async function beginCorrection(incident: Incident): Promise<void> {
  await update(incident, (draft) => {
    draft.correcting = { details: { ...draft.details }, section: draft.section };
  });
  location.hash = routeOf(incident);
}

/** The first release asked once for both ends, and has no other place to say it. */
function firstReleaseDetonators(typed: Incident, facts: Facts): View {
  if (packOf(typed).shared) return nothing;
  const answers: [string, string][] = [
    ["yes", t("Yes, all of them")],
    ["no", t("Not all, or not yet")],
  ];
  return radios(
    "laid",
    t("Are the detonators down?"),
    answers,
    typed.details.laid ?? facts.laid ?? "",
    setting(typed, "laid"),
  );
}

export function correctionScreen(incident: Incident): View {
  const { facts } = believedIn(incident);
  const typed = asTyped(incident);
  const hasAdvice = Boolean(ownPaper(incident, "advice"));
  const issue = async (): Promise<void> => {
    const latest = await settled(incident);
    const corrected = asTyped(latest);
    const needed = !hasWritten(latest)
      ? []
      : facts.trouble === "disabled" && latest.details.cause
        ? ADVICE_NEEDS
        : PLACE_NEEDS;
    if (!mayGoOn({ ...corrected, details: withCause(corrected, facts) }, facts, needed)) return;
    const details = { ...corrected.details, given_at: fixOnTheTrain(corrected) };
    await amend(latest, { id: "particulars", details, section: corrected.section });
    // His orders say what a corrected paper now needs.
    leaveFor(incident, hasWritten(latest) ? "" : "situation");
  };
  const follows = t(
    "If you change anything, the advice is written again, and the Station Master must be given the correction.",
  );
  return screen(
    html`${heading(t("Change the train, place or cause"))}
      <p class="hint">${t("Finish this, or leave it as it was, to get back to your orders.")}</p> ${notice("plain", hasAdvice && follows)}
      ${particulars(typed, facts)} ${firstReleaseDetonators(typed, facts)}`,
    html`${button(hasAdvice ? t("Issue the correction") : t("Make this change"), issue, "primary")}
      ${button(t("Leave it as it was"), () => dropCorrection(incident).then(() => leaveFor(incident, "situation")))}`,
  );
}

function whatWasCorrected({ document }: Code, lastSent = document.replaces): View {
  const earlier = readCode(records.get(lastSent ?? "")?.code);
  if (!earlier) return nothing;
  const bookkeeping = { at: 0, replaces: "", was_km: "" };
  const [was, now] = [earlier.document, document].map((one) => new Map(rowsOf({ ...one, ...bookkeeping })));
  const names = [...new Set([...(now?.keys() ?? []), ...(was?.keys() ?? [])])];
  const row = (name: string): View =>
    html`<li><small>${name}</small> <s>${was?.get(name)}</s> <b>${now?.get(name) ?? t("No longer on the advice")}</b></li>`;
  return html`<ul class="card lines follows">${names.filter((name) => was?.get(name) !== now?.get(name)).map(row)}</ul>`;
}

/** Stands in front of the step until the crew says that the station knows, or the station says so itself. */
export function resendScreen(incident: Incident, facts: Facts): View | undefined {
  const advice = incident.mustResend && !writing.isBehind && readCode(incident.documents.advice);
  if (!advice || awaitsCorrection(advice)) return undefined;
  // Control's having seen it tells no station.
  const { seen_at, seen_station } = newsOf(advice.digest);
  const isSeen = Boolean(seen_at && seen_station);
  const goOn = (): unknown => update(incident, (draft) => void delete draft.mustResend);
  return screen(
    html`${heading(t("Send the correction, or call again"))}
      ${isSeen ? notice("good", t("The correction has been seen.")) : notice("bad", t("If the station has your old advice, it is working from that until it gets this one."))}
      ${whatWasCorrected(advice, incident.lastSent)}
      ${incident.section ? nothing : sectionField(incident, facts)}
      ${callAndSms(advice, placeOf(incident, facts).stations[facts.help_from as End])}
      ${incident.documents.memo ? html`<p>${t("The memo is corrected too. Give the new one to whoever carries it, if you can.")}</p>` : nothing}
      ${paperInBrief(advice)} ${correctThis(incident)}`,
    button(isSeen ? t("Continue") : t("I have sent it, or will as soon as I can"), goOn, "primary"),
  );
}
