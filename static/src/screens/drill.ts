// Practice: a made-up situation, a few questions, the procedure itself, and a review.
import { html, nothing } from "lit-html";
import type { Drill, Incident } from "../device/store";
import { partName } from "../guide/beliefs";
import { choicesOf, holdingsFor, newSituation, type Question, questionsFor, troubles } from "../guide/drill";
import { latest, start, update, usualPart } from "../guide/incident";
import { positionIn } from "../guide/position";
import { answerTo } from "../guide/topics";
import { choiceOf, EARLY } from "../guide/walker";
import { packOf } from "../kept/work";
import type { Facts } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { label, t } from "../text/words";
import { button, fold, heading, link, notice, remember, scratch, selectField, type View } from "../widgets/controls";
import { openIncident } from "./incident";
import { incidentLog, inWords } from "./log";
import { trainStopped } from "./same-stop";

// What the answers given in the procedure must agree with.
const GIVEN_FACTS = ["trouble", "system", "holds", "base_is", "gauge", "has_guard", "has_assistant"];

const inDrill = (words = ""): string => t(words, { base_station: t("the base station") });

export function drillBanner(): View {
  return html`<div class="drill"><b>${t("DRILL: practice only")}</b>${button(t("Real breakdown"), trainStopped, "danger")}</div>`;
}

export function drillsScreen(): View {
  const role = scratch.get("part") ?? usualPart() ?? "guard";
  const begin = (trouble: string, holding?: Facts): Promise<void> =>
    start(() => history.pushState(null, "", "#drill"), {
      situation: newSituation(trouble, role, holding),
      replies: [],
    });
  const others = troubles().filter(({ id }) => id !== "disabled" && !(role === "pilot-guard" && id === "no-authority"));
  return html`${heading(t("Practise"))}
    <p>${t("A drill makes up a situation and asks a few questions. Nothing in it is signed or sent.")}</p>
    ${selectField(
      "part",
      t("Who are you?"),
      shipped.parts.map(({ id }) => [id, label(id)]),
      role,
      (chosen) => remember("part", chosen),
    )}
    <div class="choices">
      ${latest(true)?.closed === false ? link(t("Go on with the last drill"), "#drill") : nothing}
      ${button(t("Any breakdown"), () => begin("disabled"), "primary")}
      <h2 class="caption">${t("A breakdown with this on the train")}</h2>
      ${holdingsFor(role).map(({ words, sets }) => button(words, () => begin("disabled", sets), "answer"))}
      <h2 class="caption">${t("Another kind of stop")}</h2>
      ${others.map(({ id, label }) => button(t(label), () => begin(id), "answer"))}
    </div>`;
}

function situationCard({ situation }: Drill): View {
  const answered = shipped.topics.map((topic) => [t(topic.name), inDrill(answerTo(topic, situation)?.label)]);
  const known = [[t("You are"), partName(situation.role)], ...answered].filter(([, value]) => value);
  return html`<dl class="card">${known.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function wrongSteps(incident: Incident, { situation }: Drill): View[] {
  const pack = packOf(incident);
  const agrees = (sets: Facts = {}): boolean =>
    GIVEN_FACTS.every((name) => !sets[name] || sets[name] === situation[name]);
  // A wrong answer that he has since changed was wrong all the same.
  const given = incident.log.filter(
    (entry) =>
      entry.step === EARLY ||
      positionIn(incident).path.includes(entry) ||
      incident.log.some(({ voids }) => voids?.includes(entry.step)),
  );
  return given
    .filter((entry) => !agrees(choiceOf(pack, entry)?.sets ?? entry.sets))
    .map((entry) => {
      const { step, answer } = inWords(incident, entry);
      // An early answer is named by its topic, whose own step has the same name.
      const asked = entry.step === EARLY ? entry.answer.replace(/:.*/, "") : entry.step;
      const right = inDrill(choicesOf(pack, asked).find(({ sets }) => agrees(sets))?.label);
      return notice(
        "bad",
        html`<b>${step}</b><br />${t("You said: {reply}. The right answer is: {right}", { reply: answer, right })}`,
      );
    });
}

function review(incident: Incident, drill: Drill, questions: Question[]): View {
  const marked = questions.map(({ text, options, right }, index) => {
    const [words, reply] = [new Map(options), drill.replies[index] ?? ""];
    const answers = { right: words.get(right) ?? "", reply: words.get(reply) ?? "" };
    const verdict =
      reply === right ? t("Right: {right}", answers) : t("You said: {reply}. The right answer is: {right}", answers);
    return notice(reply === right ? "good" : "bad", html`<b>${text}</b><br />${verdict}`);
  });
  const right = questions.filter((question, index) => drill.replies[index] === question.right).length;
  return html`${heading(t("Review: {right} of {count} right", { right, count: questions.length }))} ${situationCard(drill)} ${marked}
    ${wrongSteps(incident, drill)}
    <div class="choices">${link(t("Another drill"), "#drills", "primary")} ${link(t("Home"), "#")}</div>
    ${incidentLog(incident)}`;
}

export function drillScreen(page: string[]): View {
  const incident = latest(true);
  if (!incident?.drill) return drillsScreen();
  const { drill } = incident;
  const questions = questionsFor(packOf(incident), drill.situation);
  const question = questions[drill.replies.length];
  if (question) {
    const reply = (value: string) => () => update(incident, (draft) => void draft.drill?.replies.push(value));
    return html`${heading(question.text)} ${situationCard(drill)}
      <div class="choices">${question.options.map(([value, words]) => button(words, reply(value), "answer"))}</div>`;
  }
  const open = openIncident(incident, page);
  return open
    ? html`${fold(t("What this drill supposes"), () => situationCard(drill), "situation")} ${open}`
    : review(incident, drill, questions);
}
