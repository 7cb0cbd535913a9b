// The part of a step that is more than words, by the name that the pack gives it.
import { html, nothing } from "lit-html";
import { ScanLine } from "lucide-static";
import { newsOf } from "../chain/standing";
import { type Code, checkCode, readCode } from "../code/code";
import type { Incident } from "../device/store";
import { carriesOutdatedPaper } from "../guide/consequences";
import { carriedBy, problemsOf } from "../guide/documents";
import { answer, settled, writing } from "../guide/incident";
import { ownPaper } from "../guide/papers";
import { placeOf } from "../guide/place";
import { JOINED } from "../guide/walker";
import { endOf, helpedEnd } from "../guide/watch";
import type { End, Facts, Step } from "../pack/shapes";
import { t } from "../text/words";
import { gettingAcknowledgement, givingAcknowledgement } from "../widgets/acknowledging";
import { link, notice } from "../widgets/controls";
import { briefing, wayAndDistance } from "../widgets/journey";
import type { Parts } from "../widgets/layout";
import { distanceGone, distanceToGo, markButton, timer } from "../widgets/measuring";
import { deliveryText } from "../widgets/paper";
import { paperInBrief } from "../widgets/paper-in-brief";
import { causeButtons, othersDetonators, particulars, whereItIs } from "../widgets/particulars";
import { callAndSms, emergencyCalls, stationCalls } from "../widgets/passing-on";
import { layingPlan, remainingDetonators, strayPlan, wholePlan } from "../widgets/plan";
import { sectionButtons } from "../widgets/section-buttons";
import { correctThis } from "./correction";

type Widget = (incident: Incident, facts: Facts, step: Step) => Parts;

/** A paper is never shown ahead of its write. */
const written = (code: Code | null, show: (code: Code) => unknown): unknown =>
  code && !writing.isBehind ? show(code) : nothing;

const scanButton = (words: string, look = "primary"): unknown => link(words, "#scan", look, "", ScanLine);

function calling(incident: Incident, facts: Facts): unknown {
  const station = placeOf(incident, facts).stations[facts.help_from as End];
  return written(readCode(incident.documents.advice), (advice) => callAndSms(advice, station));
}

/** A code that is there to be scanned is not put where the buttons could cover it. */
const handing: Widget = (incident, _facts, step) => ({
  between: written(readCode(incident.documents[step.document]), (code) => [
    paperInBrief(code, { large: step.widget === "large-type" }),
    correctThis(incident),
  ]),
});

const sending: Widget = (incident, facts, step) => ({
  under: handing(incident, facts, step).between,
  // Its room is kept, so that nothing moves when the paper is ready.
  between:
    step.document === "advice" && !incident.drill
      ? html`<div class="calling">${calling(incident, facts)}</div>`
      : nothing,
});

const delivery: Widget = (incident, facts) => ({
  between: written(ownPaper(incident, "advice"), ({ digest }) => [
    facts.advised === "no" ? calling(incident, facts) : nothing,
    notice("plain", deliveryText(digest, true) && `${t("Your advice")}: ${deliveryText(digest, true)}`),
  ]),
  under: facts.writes === "yes" ? nothing : scanButton(t("Scan a code"), "quiet"),
});

/** With no train number there is no message to send, but he can still call. */
const recovery: Widget = (incident, facts) => {
  const { section, stations } = placeOf(incident, facts);
  const word = ownPaper(incident, "recovery");
  if (!word) {
    const hint = t("To send a message too, give the train’s number under Situation.");
    return { between: [stationCalls(incident, section), notice("plain", !writing.isBehind && hint)] };
  }
  return {
    between: written(word, (code) => [
      callAndSms(code, stations[facts.help_from as End]),
      notice("plain", deliveryText(code.digest, true)),
    ]),
    under: written(word, paperInBrief),
  };
};

const walkingOut: Widget = (incident, facts, step) => {
  const end = endOf(step);
  const gone = distanceGone(incident, end, facts);
  const measure = gone ? nothing : markButton(incident, end, t("Measure from here"));
  return { above: [gone, layingPlan(incident, facts, end, measure)] };
};

/** With no network his phone cannot know of a correction, so he is always asked. */
function memoInHand(incident: Incident): unknown {
  const held = !carriesOutdatedPaper(incident) && carriedBy(incident);
  const words =
    held &&
    t("This phone has paper {code}. Ask its writer whether that is still the latest.", {
      code: checkCode(held.digest),
    });
  return [notice("plain", words), scanButton(t("Scan the memo"), held ? "" : "primary")];
}

const settingOut: Widget = (incident, facts) => {
  const end = helpedEnd(facts);
  const hint =
    end === "front"
      ? t("Tap this at the engine, to be warned on the ride back")
      : t("Tap this at the last vehicle, to be warned on the ride back");
  return {
    between: html`<div class="stack">
      ${ownPaper(incident, "advice") ? nothing : memoInHand(incident)}
      ${incident.marks?.[end] ? nothing : markButton(incident, end, t("Mark the train’s place"), hint)}
    </div>`,
  };
};

const carried: Widget = (incident) => {
  const corrected = t(
    "The register has its writer’s correction. Ask the Station Master to open it, and tell him all that you know.",
  );
  return {
    between: written(carriedBy(incident), (code) => [
      notice("plain", newsOf(code.digest).superseded && corrected),
      paperInBrief(code),
    ]),
  };
};

const cause: Widget = (incident, _facts, step) => {
  const choose = async (chosen: string): Promise<void> => {
    const { details } = await settled(incident);
    if (Object.keys(problemsOf({ ...details, cause: chosen })).length) return;
    await answer(incident, step.choices.some(({ id }) => id === chosen) ? chosen : "done", {
      details: { cause: chosen },
    });
  };
  return { between: causeButtons(incident, choose) };
};

/** A section says both how the line is worked and its gauge. A drill's line is made up. */
const sectionOrSystem: Widget = (incident) => {
  const listed = incident.drill ? nothing : sectionButtons((section) => answer(incident, section.system, { section }));
  if (listed === nothing) return {};
  return {
    between: html`<h2 class="caption">${t("Choose your section, and the guide will know")}</h2> ${listed}
      <h2 class="caption">${t("If it is not listed, choose its system of working")}</h2>`,
  };
};

const WIDGETS: Record<string, Widget> = {
  sections: sectionOrSystem,
  plan: (incident, facts) => ({ above: wholePlan(incident, facts) }),
  timer: (incident) => ({ above: timer(incident) }),
  "walking-out": walkingOut,
  "stray-rear": (incident, facts) => ({ above: strayPlan(incident, facts, "rear") }),
  "stray-front": (incident, facts) => ({ above: strayPlan(incident, facts, "front") }),
  join: ({ log }) => ({
    between: log.some(({ step }) => step === JOINED)
      ? scanButton(t("Scan the other phone again"), "")
      : scanButton(t("Scan the other phone")),
  }),
  place: (incident, facts) => ({ between: [whereItIs(incident, facts), othersDetonators(incident, facts)] }),
  cause,
  sending,
  handing,
  "large-type": handing,
  delivery,
  remaining: (incident, facts) => ({ between: remainingDetonators(incident, facts) }),
  recovery,
  calling: (incident, facts) => ({ between: stationCalls(incident, placeOf(incident, facts).section) }),
  emergency: (incident, facts) => ({
    between: [emergencyCalls(incident), stationCalls(incident, placeOf(incident, facts).section)],
  }),
  acknowledgement: gettingAcknowledgement,
  receive: givingAcknowledgement,
  "setting-out": settingOut,
  journey: (incident, facts) => ({ above: wayAndDistance(incident, facts) }),
  carried,
  briefing: (incident, facts) => ({ above: briefing(incident, facts) }),
  riding: (incident, facts) => ({ above: [distanceToGo(incident, facts), briefing(incident, facts)] }),
  // The first release's, for an incident that began on it.
  "timer-and-plan": (incident, facts) => ({ above: [timer(incident), wholePlan(incident, facts)] }),
  particulars: (incident, facts) => ({ between: particulars(incident, facts) }),
  document: sending,
  "show-again": sending,
};

export const partsOf: Widget = (incident, facts, step) => WIDGETS[step.widget]?.(incident, facts, step) ?? {};
