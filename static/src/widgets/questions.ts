// A question that shares a screen with orders: one row, and one tap.
import { html, nothing } from "lit-html";
import type { Answer, Incident } from "../device/store";
import { beliefsOf } from "../guide/beliefs";
import { answering, choosingSection } from "../guide/changing";
import { amend, currentDuty } from "../guide/incident";
import { hasWritten } from "../guide/papers";
import { placeOf } from "../guide/place";
import { believedIn } from "../guide/position";
import { answerTo, blankOf, topicsOf } from "../guide/topics";
import { applicable, EARLY, holds } from "../guide/walker";
import { packOf } from "../kept/work";
import type { Choice, Facts, Step, Topic } from "../pack/shapes";
import { routeOf } from "../screens/routes";
import { stationName, t } from "../text/words";
import { remember, scratch, type View } from "./controls";

export interface Chip {
  words: string;
  hint?: string;
  isChosen?: boolean;
  act: () => unknown;
}

export function chips(id: string, question: string, offered: Chip[], problem = ""): View {
  const chip = ({ words, hint, isChosen, act }: Chip): View =>
    html`<button type="button" class="button chip" aria-pressed=${Boolean(isChosen)} @click=${() => act()}>${words}${hint ? html`<small>${hint}</small>` : nothing}</button>`;
  return html`<fieldset class="field chips" data-topic=${id}>
    <legend>${question}</legend>
    <div>${offered.map(chip)}</div>
    ${problem ? html`<p class="error">${question}: ${problem}</p>` : nothing}
  </fieldset>`;
}

export const topicOf = (incident: Incident, id: string): Topic | undefined =>
  topicsOf(packOf(incident)).find((topic) => topic.id === id);

const sourceOf = (incident: Incident, topic: Topic): Answer | undefined =>
  believedIn(incident).sources[Object.keys(blankOf(topic))[0] ?? ""];

/** Whether it was answered on the screen that is showing. */
function isFresh(incident: Incident, topic: Topic): boolean {
  const [{ log }, source] = [incident, sourceOf(incident, topic)];
  return source !== undefined && log.slice(log.indexOf(source)).every(({ step }) => step === EARLY);
}

/** A slip of the thumb is simply replaced. Once anything has followed from an answer, he is shown what a change alters. */
export function say(incident: Incident, topic: Topic, choice: Choice): unknown {
  const amendment = answering(topic, choice);
  const was = answerTo(topic, believedIn(incident).facts);
  if (was === choice) return undefined;
  const options = beliefsOf(incident).find(({ id }) => id === topic.id)?.options;
  if (!was || !options || (isFresh(incident, topic) && !hasWritten(incident)))
    return amend(incident, { ...amendment, isEarly: true });
  const index = options.findIndex((option) => option.amendment.id === amendment.id);
  return location.assign(routeOf(incident, `change/${topic.id}/${index}`));
}

/** The usual answers have short labels. Any others are one tap further. */
export function question(incident: Incident, id: string): View {
  const [topic, { facts }] = [topicOf(incident, id), believedIn(incident)];
  if (!topic || !holds(topic.when, facts)) return nothing;
  const [chosen, all] = [answerTo(topic, facts), applicable(topic.choices, facts)];
  const isOpen = scratch.has(`all ${id}`);
  const shown = all.filter((choice) => isOpen || choice.brief || choice === chosen);
  const offered: Chip[] = shown.map((choice) => ({
    words: t((!isOpen && choice.brief) || choice.label),
    isChosen: choice === chosen,
    act: () => {
      scratch.delete(`all ${id}`);
      return say(incident, topic, choice);
    },
  }));
  if (shown.length < all.length) offered.push({ words: t("Another answer"), act: () => remember(`all ${id}`) });
  return chips(id, t(topic.brief || topic.question, { steep: packOf(incident).railway?.steep_one_in ?? "" }), offered);
}

/** What is known already is not asked. An answer given here stays in sight, so that a slip can be put right. */
export function questionsOn(incident: Incident, { asks = {} }: Step, facts: Facts): View[] {
  return Object.entries(asks).map(([id, when]) => {
    const topic = topicOf(incident, id);
    if (!topic || !holds(when, facts)) return nothing;
    return isFresh(incident, topic) || !answerTo(topic, believedIn(incident).facts) ? question(incident, id) : nothing;
  });
}

/** A duty gives a direction, but he may be on his way back, so it is only pointed out. */
export function direction(incident: Incident, facts: Facts): View {
  const { section, stations } = placeOf(incident, facts);
  if (!section || stations.front) return nothing;
  const offered = section.ends.map((end) => ({
    words: t("Towards {station}", { station: stationName(end) }),
    hint: currentDuty()?.section === section.code && currentDuty()?.to === end.code ? t("As in today’s duty") : "",
    act: () => amend(incident, { ...choosingSection(section, end.code), id: "towards", isEarly: true }),
  }));
  return chips("towards", t("Which way was the train going?"), offered);
}

export const changeLine = (incident: Incident, words: string): View =>
  words
    ? html`<a class="known" href=${routeOf(incident, "situation")}><span>${words}</span> <u>${t("Change")}</u></a>`
    : nothing;

/** Those of these topics that the duty or the section has answered for him. */
export function takenAsKnown(incident: Incident, topics: string[]): View {
  const { facts } = believedIn(incident);
  const known = topics.flatMap((id) => {
    const topic = topicOf(incident, id);
    const choice = topic && holds(topic.when, facts) && !sourceOf(incident, topic) && answerTo(topic, facts);
    return choice ? t(choice.label) : [];
  });
  return changeLine(incident, known.length ? t("Taken as known: {answers}", { answers: known.join(" · ") }) : "");
}
