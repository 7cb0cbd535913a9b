// What stands beside his orders until it has been seen to: someone to tell, a paper to put right, or a guess.
import { html, nothing } from "lit-html";
import { readCode } from "../code/code";
import type { Incident } from "../device/store";
import { guessesOf } from "../guide/beliefs";
import { carriesOutdatedPaper, isStranded, WHO_TO_TELL } from "../guide/consequences";
import { acknowledgementOf } from "../guide/documents";
import { update } from "../guide/incident";
import { awaitsHisAcknowledgement } from "../guide/joining";
import { ownPaper } from "../guide/papers";
import { believedIn } from "../guide/position";
import { CHANGED } from "../guide/walker";
import type { Step } from "../pack/shapes";
import { t } from "../text/words";
import { badge, button, link, notice, type View } from "../widgets/controls";
import { inWords } from "./log";
import { routeOf } from "./routes";

export const tellingList = (who: string[]): View =>
  html`<ul class="to-tell">${who.map((one) => html`<li>${WHO_TO_TELL[one]?.()}</li>`)}</ul>`;

function toTell(incident: Incident): View {
  const who = incident.mustTell ?? [];
  if (!who.length) return nothing;
  const done = (): unknown => update(incident, (draft) => void delete draft.mustTell);
  const hasCode = who.some((one) => ["crew", "his-phone", "messenger"].includes(one));
  const change = incident.log.filter(({ step, from }) => step === CHANGED && !from).pop();
  const title =
    change && who.includes("crew")
      ? t("You changed: {what}", { what: inWords(incident, change).answer })
      : t("See to this first");
  return notice(
    "warn",
    html`<b>${title}</b> ${tellingList(who)} ${badge("precaution")}
      <div class="pair">${hasCode ? link(t("Show my code"), routeOf(incident, "share")) : nothing} ${button(t("I have seen to this"), done)}</div>`,
  );
}

/** Each answer that he did not know, with what the guide assumes meanwhile. */
export function guesses(incident: Incident): View[] {
  return guessesOf(incident).map(
    ({ id, question = "", source }) => html`<a class="notice warn guess" href=${routeOf(incident, `change/${id}`)}>
      <span><b>${t("You did not know: {question}", { question })}</b> ${source}</span> <u>${t("Change")}</u>
    </a>`,
  );
}

/** A corrected instruction needs a new acknowledgement. The train stays where it is meanwhile. */
export function lacksAcknowledgement(incident: Incident): boolean {
  const { facts } = believedIn(incident);
  if (!facts.acknowledged || facts.outcome || facts.going === "no") return false;
  const instruction = ownPaper(incident, "instruction");
  return Boolean(
    instruction?.document.replaces &&
      instruction.digest !== incident.acknowledgedOnPaper &&
      !acknowledgementOf(incident),
  );
}

/** He has said that he signed on the writer's phone or on paper, and no correction has come since. */
function hasSignedByHand({ log, documents }: Incident): boolean {
  return log.some(({ answer }) => answer === "signed") && !readCode(documents.instruction)?.document.replaces;
}

export function reminders(incident: Incident, step: Step): View {
  const { facts } = believedIn(incident);
  const mustStay = incident.helpWasAsked && facts.trouble && !isStranded(facts);
  const stay = t(
    "Help has been asked for, and an engine may be on its way. Do not move until the Station Master agrees.",
  );
  const unacknowledged = html`<b>${t("The corrected instruction is not yet acknowledged")}</b>
    <div class="pair">${link(t("Get his acknowledgement"), routeOf(incident, "acknowledgement"))}</div>`;
  const acknowledge = (): unknown => update(incident, (draft) => void Object.assign(draft, { mustAcknowledge: true }));
  const awaited = html`<b>${t("You have not acknowledged his written instruction")}</b>
    <div class="pair">${button(t("Read it now"), acknowledge)}</div>`;
  const isAwaited = step.widget !== "receive" && awaitsHisAcknowledgement(incident) && !hasSignedByHand(incident);
  const outdated = t(
    "The paper that you carry is out of date. Scan the corrected one from its writer. If you cannot, tell the Station Master what has changed.",
  );
  const bearsNews =
    facts.recovered === "yes" && facts.part === "goes" && facts.messenger_goes === "yes" && !facts.rides;
  const works = t("The engine is working again. Tell the Station Master so, and let him decide about help.");
  const isUnsent = incident.mustResend && isStranded(facts) && ["walking-out", "plan"].includes(step.widget);
  return html`${notice("bad", mustStay && html`${stay} ${badge("precaution")}`)}
    ${notice("bad", step.widget !== "acknowledgement" && lacksAcknowledgement(incident) && unacknowledged)}
    ${notice("warn", isUnsent && t("The advice has been corrected. You will be asked to send it after this step."))}
    ${notice("warn", isAwaited && awaited)} ${toTell(incident)}
    ${notice("bad", carriesOutdatedPaper(incident) && outdated)} ${notice("warn", bearsNews && html`${works} ${badge("precaution")}`)}`;
}
