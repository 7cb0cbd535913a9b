// One step of a procedure: "My orders".
import { html, nothing } from "lit-html";
import { Check } from "lucide-static";
import { fieldOf } from "../code/payload";
import { ringingWarnings } from "../device/ringing";
import type { Incident } from "../device/store";
import { ADVICE_NEEDS, acknowledgementOf, PLACE_NEEDS, tooLong } from "../guide/documents";
import { fixOnTheTrain } from "../guide/doubts";
import { answer, settled } from "../guide/incident";
import { stationNames } from "../guide/place";
import { applicable, holds } from "../guide/walker";
import { timersDue } from "../guide/watch";
import type { Choice, Facts, Line, Step } from "../pack/shapes";
import { tidy } from "../text/typed";
import { t } from "../text/words";
import { badge, button, heading, notice, remember, scratch, textField, type View } from "../widgets/controls";
import { type Parts, screen } from "../widgets/layout";
import { orderList } from "../widgets/orders";
import { mayGoOn } from "../widgets/particulars";
import { planInWords } from "../widgets/plan";
import { questionsOn, takenAsKnown } from "../widgets/questions";
import { wordInBrief } from "../widgets/word";
import { sourceOf, wordsOf } from "../widgets/zonal";
import { guesses, reminders } from "./reminders";
import { partsOf } from "./step-widgets";
import { answersBeforeHeLeaves } from "./still-going";

// Two buttons with no more letters than this stand side by side.
const SHORT_LABEL = 40;
const STAGE_OF_PHASE: Record<string, number> = { protect: 0, advise: 1, fetch: 2, wait: 2, finish: 3 };

const ordersOf = (step: Step, facts: Facts): Line[] => applicable(step.lines, facts).filter(({ folded }) => !folded);

export function stepInWords(incident: Incident, step: Step, facts: Facts): string {
  const names = stationNames(incident, facts);
  const drawing = ["plan", "walking-out"].includes(step.widget) ? planInWords(incident, facts) : [];
  return [`${t(step.title, names)}.`, ...ordersOf(step, facts).map((line) => wordsOf(line, names)), ...drawing].join(
    " ",
  );
}

/** A train that is only held up sends no advice and fetches no help. */
function stages(step: Step, facts: Facts): View {
  if (!["disabled", "parted", "no-authority"].includes(facts.trouble ?? "") || !facts.me) return nothing;
  const now = STAGE_OF_PHASE[step.phase] ?? 0;
  const stage = (words: string, index: number): View =>
    html`<li class=${index < now ? "done" : ""} aria-current=${index === now ? "step" : nothing}>${words}</li>`;
  return html`<ol class="stages">${[t("Protect"), t("Advise"), t("Get help"), t("Finish")].map(stage)}</ol>`;
}

async function choose(shown: Incident, step: Step, choice: Choice, facts: Facts): Promise<void> {
  if (choice.needs === "reason") return remember("explaining", choice.id);
  if (!["place", "particulars"].includes(step.widget)) return answer(shown, choice.id);
  const typed = await settled(shown);
  if (!mayGoOn(typed, facts, step.widget === "place" ? PLACE_NEEDS : ADVICE_NEEDS)) return;
  return answer(typed, choice.id, { details: { given_at: fixOnTheTrain(typed) } });
}

function reasonForm(incident: Incident, choice: Choice): View {
  const reason = (): string => tidy(scratch.get("reason") ?? "");
  const problem = (): string | undefined => (reason() ? tooLong("note", reason()) : t("This is needed."));
  const hint = t("Use at most {limit} characters.", { limit: fieldOf("note").limit });
  const record = (): unknown => (problem() ? remember("tried") : answer(incident, choice.id, { note: reason() }));
  return html`<div class="card">
    <p><b>${t(choice.label)}</b></p>
    ${textField("reason", t("Reason or details"), reason(), (text) => remember("reason", text), { hint, problem: scratch.has("tried") ? problem() : "" })}
    ${button(t("Record and go on"), record, "primary")}
  </div>`;
}

function answers(incident: Incident, step: Step, facts: Facts, { actions, aside, isUnfinished }: Parts): unknown {
  const names = stationNames(incident, facts);
  const method =
    step.choices.some(({ needs }) => needs === "acknowledgement") && acknowledgementOf(incident)?.document.method;
  const isEarned = ({ needs, sets }: Choice): boolean =>
    needs === "acknowledgement" && Boolean(method) && (sets.acknowledged ?? method) === method;
  const all = applicable(step.choices, facts).filter(({ needs }) => needs !== "widget");
  const offered = all.some(isEarned) ? all.filter(isEarned) : all.filter(({ needs }) => needs !== "acknowledgement");
  const [usual, rare] = [
    offered.filter(({ is_rare }) => !is_rare && !isUnfinished),
    offered.filter(({ is_rare }) => is_rare),
  ];
  // A station's name is the only hint that leaves a button narrow.
  const isPair =
    usual.length === 2 &&
    usual.every(({ label, hint, needs }) => label.length <= SHORT_LABEL && !hint.includes(" ") && !needs);
  const one = (choice: Choice): View => {
    if (scratch.get("explaining") === choice.id) return reasonForm(incident, choice);
    // One button is the way on. Among several answers, none is dressed as the likely one.
    const isWayOn =
      !choice.is_rare &&
      ((usual.length === 1 && !actions) || isEarned(choice) || (step.widget === "walking-out" && choice.id === "yes"));
    const look = isWayOn ? "primary" : !choice.is_rare && (isPair || usual.length === 1) ? "" : "answer";
    const hint = t(choice.hint, names);
    return button(
      t(choice.label, names),
      () => choose(incident, step, choice, facts),
      look,
      hint,
      isWayOn && !rare.length ? Check : "",
    );
  };
  if (scratch.get("rare")) return [rare.map(one), button(t("None of these"), () => remember("rare", ""), "quiet")];
  const other =
    rare.length > 0 &&
    button(step.phase === "wait" ? t("Other news") : t("Something else"), () => remember("rare"), "other");
  const isOneRow = other && usual.length === 1 && !aside;
  const isTwoAcross = isPair || usual.some(({ sets }) => sets.role);
  return [
    actions,
    html`<div class=${isOneRow ? "pair" : `choices ${isTwoAcross ? "two" : ""}`}>${isOneRow ? other : nothing}${usual.map(one)}</div>`,
    !isOneRow && (other || aside) ? html`<div class="pair">${other || nothing}${aside}</div>` : nothing,
  ];
}

export function stepScreen(incident: Incident, step: Step, facts: Facts): View {
  const names = stationNames(incident, facts);
  const parts = partsOf(incident, facts, step);
  const lines = ordersOf(step, facts).filter(({ drawn }) => !drawn);
  // A drawing's distances may rest on another rule than the orders beside it.
  const citesItsOwn = step.basis === "{rule}" && ["plan", "walking-out"].includes(step.widget);
  const alarm = (line: Line): View => notice("bad", html`<b>${wordsOf(line)}</b> ${sourceOf(line)}`, "alert");
  const mustRing = ["timer", "walking-out", "riding"].includes(step.widget);
  const asked = Object.keys(step.asks ?? {}).filter((id) => holds(step.asks?.[id] ?? {}, facts));
  const content = html`${stages(step, facts)} ${timersDue(incident, step, facts).map(alarm)} ${reminders(incident, step)}
    <div class="titled" data-where=${step.where ?? ""}>${heading(t(step.title, names))} ${citesItsOwn ? badge(step.basis, facts) : nothing}</div>
    ${step.phase === "finish" || ["station", "engine"].includes(step.where ?? "") ? nothing : wordInBrief(incident.id)}
    ${answersBeforeHeLeaves(incident, step)} ${parts.above} ${orderList(lines, names, facts)} ${questionsOn(incident, step, facts)} ${parts.between}
    ${takenAsKnown(incident, asked)} ${guesses(incident)}
    ${mustRing ? ringingWarnings().map((words) => html`<p class="hint small">${words}</p>`) : nothing}`;
  // A long list gives up its icons and the stages' names, so that its answer stays in sight.
  const isDense = step.widget === "asking" || lines.length > (parts.above ? 3 : 5);
  return screen(content, answers(incident, step, facts, parts), parts.under, isDense ? "dense" : "");
}
