// Ask for help: the place, the cause and the station, with a call that needs none of them.
// It is a tab, a step of the checklist, and the form from which any paper is written.
import { html, nothing } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Incident } from "../device/store";
import { choosingSection } from "../guide/changing";
import { hasYetToProtect, isStranded } from "../guide/consequences";
import { isAccident, needsOf, OWN_PROCEDURE, problemsOf, withCause } from "../guide/documents";
import { amend, askForPaper, currentDuty, settled, update, writing } from "../guide/incident";
import { awaitsCorrection, hasWritten, ownPaper } from "../guide/papers";
import { ENDS, fitsAnswers, kmTo, placeOf, stationNames } from "../guide/place";
import { believedIn } from "../guide/position";
import { applicable, stepOf } from "../guide/walker";
import { sections } from "../kept/things";
import { packOf } from "../kept/work";
import type { End, Facts } from "../pack/shapes";
import { label, stationName, t } from "../text/words";
import {
  badge,
  button,
  fold,
  heading,
  link,
  notice,
  remember,
  scratch,
  selectField,
  type View,
} from "../widgets/controls";
import { type Parts, screen } from "../widgets/layout";
import { orderList } from "../widgets/orders";
import { paperInBrief } from "../widgets/paper-in-brief";
import {
  asTyped,
  detail,
  doubtQuestion,
  mayGoOn,
  noteAndName,
  othersDetonators,
  problemWith,
  setting,
} from "../widgets/particulars";
import { callButtons, emergencyCalls, smsButton } from "../widgets/passing-on";
import { changeLine, chips, direction, question, say, topicOf } from "../widgets/questions";
import { sectionPicker } from "../widgets/sections";
import { routeOf } from "./routes";
import { isAskingSameStop } from "./same-stop";

/** A list of sections if none is known yet, because the stations' numbers come from it. */
export function sectionField(incident: Incident, facts: Facts): View {
  const { section, stations } = placeOf(incident, facts);
  if (stations.rear && stations.front)
    return changeLine(incident, `${stationName(stations.rear)} → ${stationName(stations.front)}`);
  if (section) return direction(incident, facts);
  const listed = sections().filter((one) => fitsAnswers(one, facts));
  if (incident.drill || !listed.length) return nothing;
  return sectionPicker(
    listed,
    undefined,
    "",
    (section, to) => section && amend(incident, { ...choosingSection(section, to), isEarly: true }),
  );
}

function placeFields(typed: Incident, facts: Facts): View {
  const [duty, { stations, spans }] = [currentDuty(), placeOf(typed, facts)];
  const mayBeReturning =
    duty?.to && duty.train === typed.details.train && stations.front && stations.front.code !== duty.to;
  const hasMast = ENDS.some((end) => spans[end]?.givesDistance === false);
  const front = facts.trouble === "parted" ? t("Front of the rear portion, km") : undefined;
  return html`<div class="beside-each-other">
      ${detail(typed, "train", { capitals: true })} ${detail(typed, "engine_km", { example: "12.4, 12/4" }, front)} ${detail(typed, "rear_km")}
    </div>
    ${mayBeReturning ? html`<p class="hint">${t("The train’s number is from today’s duty, which runs the other way. Check it.")}</p>` : nothing}
    ${hasMast ? html`<p class="hint">${t("A post gives a distance only on a line with hectometre posts.")}</p>` : nothing}`;
}

function causeField(typed: Incident): View {
  const causes = packOf(typed).causes.filter((cause) => !OWN_PROCEDURE.includes(cause));
  const options = causes.map((cause): [string, string] => [cause, label(cause)]);
  // A derailment or a fire changes his orders, so it counts at once and does not wait for the paper.
  const choose = (cause: string): unknown =>
    hasWritten(typed)
      ? setting(typed, "cause")(cause)
      : amend(typed, { id: "cause", details: { cause }, isEarly: true });
  const problem = problemWith(typed, "cause");
  return html`${selectField("cause", t("What is wrong?"), [["", t("Choose the cause")], ...options], typed.details.cause, choose)}
    ${problem ? html`<p class="error">${t("Cause")}: ${problem}</p>` : nothing}`;
}

function stationChips(incident: Incident, facts: Facts): View {
  const [topic, place] = [topicOf(incident, "help"), placeOf(incident, facts)];
  if (!topic) return nothing;
  const offered = topic.choices.slice(0, 2).map((choice) => {
    const end = choice.id as End;
    const [station, km] = [place.stations[end], kmTo(end, place)];
    const side = end === "rear" ? t("Behind") : t("Ahead");
    return {
      words: station ? stationName(station) : t(choice.label),
      hint: station && [side, km && t("{distance} km", { distance: km })].filter(Boolean).join(", "),
      isChosen: facts.help_from === end,
      act: () => say(incident, topic, choice),
    };
  });
  return chips("help", t("Help from"), offered, scratch.has("tried") && !facts.help_from ? t("This is needed.") : "");
}

function form(incident: Incident, kind: string): View {
  const [typed, { facts }] = [asTyped(incident), believedIn(incident)];
  const asksCause = kind !== "instruction" && ["disabled", ""].includes(facts.trouble ?? "");
  const hasProblem = ["note", "name", "engine"].some((name) => name in problemsOf(typed.details));
  const isRolling = facts.is_rolling === "yes";
  const more = (): View => html`${noteAndName(typed)} ${othersDetonators(incident, facts)}`;
  // A field keeps what was typed into it, so dropping a correction has to make it afresh.
  return html`<div class="asking">${keyed(
    scratch.get("dropped"),
    html`${sectionField(incident, facts)} ${placeFields(typed, facts)}
    ${asksCause ? causeField(typed) : nothing} ${stationChips(incident, facts)}
    ${notice("warn", isRolling && t("In the note, say which way they are moving."))}
    ${isRolling || (hasProblem && !scratch.get("note")) ? more() : fold(t("A note, your name, or other detonators"), more, "note")}
    ${doubtQuestion(typed, facts)}`,
  )}</div>`;
}

/** Resolves to whether it was written. What is missing or doubted is then pointed out on the form. */
async function writePaper(shown: Incident, kind: string): Promise<boolean> {
  const incident = await settled(shown);
  const [typed, { facts }] = [asTyped(incident), believedIn(incident)];
  const isWhole = mayGoOn({ ...typed, details: withCause(typed, facts) }, facts, needsOf(kind));
  if (!facts.help_from) remember("tried", needsOf(kind).join(" "));
  if (!isWhole || !facts.help_from) return false;
  await askForPaper(incident, kind);
  return true;
}

export async function dropCorrection(incident: Incident): Promise<void> {
  await update(incident, (draft) => void delete draft.correcting);
  remember("dropped", `${incident.revision}`);
}

/** The form stands above the orders, which change as it is filled in and would move it under his thumb. */
export function paperForm(incident: Incident, kind: string, then?: () => unknown): Parts {
  const words = { advice: t("Write the advice"), memo: t("Write the memo") }[kind] ?? t("Write the instruction");
  const write = async (): Promise<unknown> => (await writePaper(incident, kind)) && then?.();
  const isCorrection = ownPaper(incident, kind);
  return {
    above: form(incident, kind),
    actions: button(isCorrection ? t("Issue the correction") : words, write, "primary"),
    aside: incident.correcting && button(t("Leave it as it was"), () => dropCorrection(incident)),
    isUnfinished: true,
  };
}

/** The form stays, so that what he reads out can be put right where he sees it. */
export function asking(incident: Incident): Parts {
  const { facts } = believedIn(incident);
  const own = !incident.correcting && !writing.isBehind && ownPaper(incident, "advice");
  const advice = own && !awaitsCorrection(own) && own;
  const { above, actions, aside } = paperForm(incident, "advice");
  const sms = advice && smsButton(advice, placeOf(incident, facts).stations[facts.help_from as End]);
  return {
    above: [above, advice ? paperInBrief(advice, { withQr: false, title: t("Say this") }) : nothing],
    actions: html`<div class="pair calls">${callButtons(incident, facts)} ${sms || actions}</div>`,
    aside,
    isUnfinished: !advice,
  };
}

/** The rule puts protection first. The app lets him call all the same, and says so. */
export function protectionFirst(facts: Facts): View {
  const words = html`${t("The train is not protected yet. Do not let this delay you.")} ${badge("precaution")}`;
  return notice("warn", hasYetToProtect(facts) && (isStranded(facts) || !facts.trouble) && words);
}

export function askForHelpScreen(incident: Incident): View {
  const { facts } = believedIn(incident);
  const title = heading(t("Ask for help"));
  const calls = html`<div class="pair">${callButtons(incident, {}, true)}</div>`;
  // Nothing is written about a stop that may be an old one.
  if (isAskingSameStop()) return screen(title, calls);
  // The first release's incidents have no station to choose, and write their advice only at its step.
  if ((facts.trouble && !isStranded(facts)) || !topicOf(incident, "help")) {
    const failed = link(t("The train cannot go on after all"), routeOf(incident, "change/trouble"), "quiet");
    return screen(
      html`${title} ${sectionField(incident, facts)} <p>${t("Tell the Station Master or Control why the train stands.")}</p>
        ${isStranded(facts) ? nothing : failed}`,
      calls,
    );
  }
  const { above, actions, aside, isUnfinished } = asking(incident);
  // What the checklist would tell him here, such as which station to choose.
  const steps = [
    facts.me && facts.writes === "no" && !facts.has_paper ? "call" : "",
    facts.help_from ? "advice" : "help",
  ];
  const lines = steps.flatMap((id) => applicable(stepOf(packOf(incident), id)?.lines ?? [], facts));
  const orders = orderList(lines, stationNames(incident, facts), facts);
  // The form scrolls under the calls, so that they are always in sight.
  const below = html`<div class="content dense">
    ${isAccident(facts) ? emergencyCalls(incident) : nothing} ${above} ${orders} ${question(incident, "hurt")}
    ${isUnfinished && !facts.advised ? nothing : question(incident, "advised")}
  </div>`;
  return screen(html`${title} ${protectionFirst(facts)}`, [actions, aside], below);
}
