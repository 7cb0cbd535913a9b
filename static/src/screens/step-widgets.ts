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
import { believedIn } from "../guide/position";
import { EARLY, JOINED } from "../guide/walker";
import { endOf, helpedEnd } from "../guide/watch";
import type { End, Facts, Step } from "../pack/shapes";
import { t } from "../text/words";
import { acknowledgedBy, gettingAcknowledgement, givingAcknowledgement } from "../widgets/acknowledging";
import { button, link, notice } from "../widgets/controls";
import { bothPlaces, briefing, wayAndDistance } from "../widgets/journey";
import type { Parts } from "../widgets/layout";
import { distanceGone, distanceToGo, markButton, timer } from "../widgets/measuring";
import { deliveryText } from "../widgets/paper";
import { paperInBrief } from "../widgets/paper-in-brief";
import { causeButtons, othersDetonators, particulars, whereItIs } from "../widgets/particulars";
import { callAndSms, callButtons, emergencyCalls, stationCalls } from "../widgets/passing-on";
import { adjacentPlan, layingPlan, planAtAGlance, remainingDetonators, strayPlan, wholePlan } from "../widgets/plan";
import { changeLine, direction } from "../widgets/questions";
import { sectionButtons } from "../widgets/section-buttons";
import { wordInFull, wordOf } from "../widgets/word";
import { asking, paperForm, sectionField } from "./ask-for-help";
import { correctThis } from "./correction";
import { routeOf } from "./routes";

type Widget = (incident: Incident, facts: Facts, step: Step) => Parts;

/** A paper is never shown ahead of its write. */
const written = (code: Code | null, show: (code: Code) => unknown): unknown =>
  code && !writing.isBehind ? show(code) : nothing;

const scanButton = (words: string, look = "primary"): unknown => link(words, "#scan", look, "", ScanLine);

function calling(incident: Incident, facts: Facts): unknown {
  const station = placeOf(incident, facts).stations[facts.help_from as End];
  return written(readCode(incident.documents.advice), (advice) => callAndSms(advice, station));
}

const handing: Widget = (incident, _facts, step) => {
  const code = readCode(incident.documents[step.document]);
  if (!code && !writing.isBehind) return paperForm(incident, step.document);
  return {
    between: written(code, (one) => [
      paperInBrief(one, { large: step.widget === "large-type" }),
      correctThis(incident),
    ]),
  };
};

const sending: Widget = (incident, facts, step) => ({
  under: handing(incident, facts, step).between,
  // Its room is kept, so that nothing moves when the paper is ready.
  between:
    step.document === "advice" && !incident.drill
      ? html`<div class="calling">${calling(incident, facts)}</div>`
      : nothing,
});

/** The server's word about an earlier advice says nothing of a correction that is still on its way. */
const delivery: Widget = (incident) => {
  const [word, own] = [wordOf(incident.id), ownPaper(incident, "advice")];
  const isCurrent = !own || own.digest === word?.advice;
  return {
    between: [
      word && isCurrent
        ? nothing
        : written(own, ({ digest }) =>
            notice("plain", deliveryText(digest, true) && `${t("Your advice")}: ${deliveryText(digest, true)}`),
          ),
      word ? wordInFull(word, isCurrent) : nothing,
      incident.drill || Object.keys(incident.documents).length
        ? nothing
        : html`<p class="hint">${t("This phone holds no paper, so no news of help comes to it.")}</p>`,
    ],
  };
};

/** With no train number there is no message to send, but he can still call. */
const recovery: Widget = (incident, facts) => {
  const { stations } = placeOf(incident, facts);
  const word = ownPaper(incident, "recovery");
  if (!word) {
    const hint = t("To send a message too, give the train’s number under Situation.");
    return { between: [stationCalls(incident), notice("plain", !writing.isBehind && hint)] };
  }
  return {
    between: written(word, (code) => [
      callAndSms(code, stations[facts.help_from as End]),
      notice("plain", deliveryText(code.digest, true)),
      paperInBrief(code),
    ]),
  };
};

const walkingOut: Widget = (incident, facts, step) => {
  const end = endOf(step);
  const gone = distanceGone(incident, end, facts);
  const measure = gone ? nothing : markButton(incident, end, t("Measure"));
  const hasKm = incident.details[end === "rear" ? "rear_km" : "engine_km"];
  return { above: [gone, layingPlan(incident, facts, end, measure), hasKm ? direction(incident, facts) : nothing] };
};

const askingOrMemo: Widget = (incident, _facts, step) => {
  if (step.document !== "memo") return asking(incident);
  const { actions, ...parts } = paperForm(incident, "memo");
  return { ...parts, actions: html`<div class="pair">${scanButton(t("Scan the memo"), "")} ${actions}</div>` };
};

/** The memo is the first thing that he is given at the train. */
const calledIn: Widget = (incident) => {
  // The scanner opens first, so that the step which asks for the memo does not flash up on the way.
  const scan = (): Promise<void> => {
    location.assign("#scan");
    return answer(incident, "done");
  };
  return carriedBy(incident)
    ? {}
    : { actions: button(t("Back at the train: scan the memo"), scan, "primary", "", ScanLine) };
};

/** With no network his phone cannot know of a correction, so he is always asked. */
function memoInHand(incident: Incident): unknown {
  const held = carriedBy(incident);
  if (held?.document.incident === incident.id) return nothing;
  const isCurrent = held && !carriesOutdatedPaper(incident);
  const hint = isCurrent
    ? t("This phone has paper {code}. Ask its writer whether that is still the latest.", {
        code: checkCode(held.digest),
      })
    : "";
  return link(t("Scan the memo"), "#scan", "", hint, ScanLine);
}

const settingOut: Widget = (incident, facts) => {
  const end = helpedEnd(facts);
  const hint =
    end === "front"
      ? t("Tap this at the engine, to be warned on the ride back")
      : t("Tap this at the last vehicle, to be warned on the ride back");
  const instruction = link(t("Show the instruction"), routeOf(incident, "papers/instruction"));
  // He wrote it before he was asked whether to go, and the station has been told.
  const mayStay = facts.advised === "yes" && believedIn(incident).sources.going?.step === EARLY;
  return {
    above: [acknowledgedBy(incident), changeLine(incident, mayStay ? t("Your instruction says that you go.") : "")],
    between: html`<div class="stack">
      ${ownPaper(incident, "instruction") ? instruction : nothing} ${memoInHand(incident)}
      ${incident.marks?.[end] ? nothing : markButton(incident, end, t("Mark the train’s place"), hint)}
    </div>`,
  };
};

const carried: Widget = (incident, facts) => {
  const corrected = t(
    "The register has its writer’s correction. Ask the Station Master to open it, and tell him all that you know.",
  );
  if (!carriedBy(incident)) return { between: link(t("Write the memo"), routeOf(incident, "write/memo")) };
  return {
    between: written(carriedBy(incident), (code) => [
      notice("plain", newsOf(code.digest).superseded && corrected),
      bothPlaces(incident, facts, t("Tell the Station Master both.")),
      carriesOutdatedPaper(incident)
        ? link(t("Write a memo from what this phone knows"), routeOf(incident, "write/memo"), "primary")
        : nothing,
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
  plan: (incident, facts) => ({ above: planAtAGlance(incident, facts) }),
  timer: (incident) => ({ above: timer(incident) }),
  "walking-out": walkingOut,
  "stray-rear": (incident, facts) => ({ above: strayPlan(incident, facts, "rear") }),
  "stray-front": (incident, facts) => ({ above: strayPlan(incident, facts, "front") }),
  join: ({ log }, _facts, { choices }) => ({
    actions: choices.some(({ sets }) => sets.help_from)
      ? html`<p><b>${t("If you cannot scan: which station is he asking for help?")}</b></p>`
      : nothing,
    between: log.some(({ step }) => step === JOINED)
      ? scanButton(t("Scan the other phone again"), "")
      : scanButton(t("Scan the other phone")),
  }),
  handing,
  delivery,
  remaining: (incident, facts) => ({ between: remainingDetonators(incident, facts) }),
  recovery,
  calling: (incident) => ({ between: stationCalls(incident) }),
  emergency: (incident) => ({ between: [emergencyCalls(incident), stationCalls(incident)] }),
  "emergency-calls": (incident) => ({ between: emergencyCalls(incident) }),
  rolling: (incident, facts) => ({
    between: [sectionField(incident, facts), html`<div class="pair">${callButtons(incident, {}, true)}</div>`],
  }),
  beside: (incident, facts, step) => ({ above: adjacentPlan(incident, facts, endOf(step)) }),
  asking: askingOrMemo,
  "called-in": calledIn,
  acknowledgement: (incident) =>
    ownPaper(incident, "instruction") || writing.isBehind
      ? gettingAcknowledgement(incident)
      : paperForm(incident, "instruction"),
  receive: givingAcknowledgement,
  "setting-out": settingOut,
  journey: (incident, facts) => ({ above: wayAndDistance(incident, facts) }),
  carried,
  briefing: (incident, facts) => ({ above: briefing(incident, facts) }),
  riding: (incident, facts) => ({ above: [distanceToGo(incident, facts), briefing(incident, facts)] }),
  // Earlier releases', for an incident that began on one.
  place: (incident, facts) => ({ between: [whereItIs(incident, facts), othersDetonators(incident, facts)] }),
  cause,
  sending,
  "large-type": handing,
  "timer-and-plan": (incident, facts) => ({ above: [timer(incident), wholePlan(incident, facts)] }),
  particulars: (incident, facts) => ({ between: particulars(incident, facts) }),
  document: sending,
  "show-again": sending,
};

export const partsOf: Widget = (incident, facts, step) => WIDGETS[step.widget]?.(incident, facts, step) ?? {};
