// What stands above his orders until it has been seen to: a guess, someone to tell, or a paper to put right.
import { html, nothing } from "lit-html";
import type { Incident } from "../device/store";
import { guessesOf } from "../guide/beliefs";
import { isStranded, WHO_TO_TELL } from "../guide/consequences";
import { acknowledgementOf } from "../guide/documents";
import { update } from "../guide/incident";
import { ownPaper } from "../guide/papers";
import { believedIn } from "../guide/position";
import type { Step } from "../pack/shapes";
import { t } from "../text/words";
import { badge, button, link, notice, type View } from "../widgets/controls";
import { routeOf } from "./routes";

export const tellingList = (who: string[]): View =>
  html`<ul class="orders">${who.map((one) => html`<li>${WHO_TO_TELL[one]?.()}</li>`)}</ul>`;

function toTell(incident: Incident): View {
  const who = incident.mustTell ?? [];
  if (!who.length) return nothing;
  const told = (): unknown => update(incident, (draft) => void delete draft.mustTell);
  const hasCode = who.some((one) => ["crew", "his-phone", "messenger"].includes(one));
  return notice(
    "warn",
    html`<b>${t("Others do not know of this change yet")}</b> ${badge("precaution")} ${tellingList(who)}
      <div class="pair">${hasCode ? link(t("Show my code"), routeOf(incident, "share")) : nothing} ${button(t("I have told them"), told)}</div>`,
  );
}

/** A corrected instruction needs a new acknowledgement. The train stays where it is meanwhile. */
export function lacksAcknowledgement(incident: Incident): boolean {
  const { facts } = believedIn(incident);
  if (!facts.acknowledged || facts.outcome) return false;
  const instruction = ownPaper(incident, "instruction");
  return Boolean(
    instruction?.document.replaces &&
      instruction.digest !== incident.acknowledgedOnPaper &&
      !acknowledgementOf(incident),
  );
}

export function reminders(incident: Incident, step: Step): View {
  const { facts } = believedIn(incident);
  const guess = ({ id, name, source }: ReturnType<typeof guessesOf>[number]): View =>
    html`<a class="notice warn guess" href=${routeOf(incident, `change/${id}`)}>
      <span><b>${t("Not known: {what}.", { what: name })}</b> ${source}</span> <u>${t("Change")}</u>
    </a>`;
  const mustStay = incident.helpWasAsked && facts.trouble && !isStranded(facts);
  const stay = t(
    "Help has been asked for, and an engine may be on its way. Do not move until the Station Master agrees.",
  );
  const unacknowledged = html`<b>${t("The corrected instruction is not yet acknowledged")}</b>
    <div class="pair">${link(t("Get his acknowledgement"), routeOf(incident, "acknowledgement"))}</div>`;
  const isUnsent = incident.mustResend && isStranded(facts) && ["walking-out", "plan"].includes(step.widget);
  return html`${notice("bad", mustStay && html`${stay} ${badge("precaution")}`)}
    ${notice("bad", step.widget !== "acknowledgement" && lacksAcknowledgement(incident) && unacknowledged)}
    ${notice("warn", isUnsent && t("The advice has been corrected. You will be asked to send it after this step."))}
    ${toTell(incident)} ${guessesOf(incident).map(guess)}`;
}
