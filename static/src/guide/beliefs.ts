// All that the phone believes, in words: each answer, where it came from, and what it could be changed to.

import type { Answer, Incident } from "../device/store";
import { packOf } from "../kept/work";
import type { End, Facts, Topic } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { tidy } from "../text/typed";
import { label, sectionName, stationName, t, timeText } from "../text/words";
import { type Amendment, answering, saying } from "./changing";
import { laidAt, mayLieAt, plannedAt, together, without } from "./detonators";
import { fieldName } from "./documents";
import { placeOf, stationNames } from "./place";
import { believedIn } from "./position";
import { answerTo, blankOf, NOT_KNOWN, topicsOf } from "./topics";
import { applicable, CHANGED, holds, isChange, type Position } from "./walker";

export interface Option {
  label: string;
  hint?: string;
  isCurrent: boolean;
  amendment: Amendment;
}

export interface Belief {
  id: string;
  name: string;
  value: string;
  /** Differs only when the answer does. The words may also change with a station's name. */
  choice?: string;
  /** Where it came from, or what the guide assumes while he does not know. */
  source?: string;
  isGuess?: boolean;
  question?: string;
  /** Undefined for what is typed, and for the section, which has a list of its own. */
  options?: Option[];
}

const grouped = (metres: number): string => String(metres).replace(/\B(?=\d{3}$)/, ",");

export const metresText = (metres: number[]): string =>
  t("{metres} m", { metres: metres.map(grouped).join(" · ") }).replace(/ (?=\S+$)/, "\u00a0");

export const partName = (part = ""): string =>
  part === "helper" ? t("Helper") : t(shipped.parts.find(({ id }) => id === part)?.label ?? "");

function sourceText(entry: Answer): string {
  const time = timeText(entry.at);
  if (entry.from) {
    const who = partName(entry.from);
    return who ? t("From the {who}’s phone, at {time}", { who, time }) : t("From another phone, at {time}", { time });
  }
  return entry.step === CHANGED ? t("You changed this at {time}", { time }) : t("You said so at {time}", { time });
}

/** A change to one answer carries others over, which he did not change. */
function sourceOfTopic(entry: Answer, { id }: Topic): string {
  const isCarriedOver = isChange(entry) && !entry.answer.startsWith(`${id}:`) && entry.answer !== "section";
  return isCarriedOver ? t("From an earlier answer") : sourceText(entry);
}

function ofTopic(topic: Topic, incident: Incident, { facts, sources }: Position): Belief[] {
  const current = answerTo(topic, facts);
  if (!current) return [];
  const names = stationNames(incident, facts);
  const entry = sources[Object.keys(blankOf(topic)).find((name) => facts[name]) ?? ""];
  const isGuess = current.id === NOT_KNOWN;
  const isOfSection =
    incident.section && ["system", "gauge", ...(entry ? [] : ["gradient", "beside"])].includes(topic.id);
  const source = isOfSection ? t("From the section") : entry ? sourceOfTopic(entry, topic) : t("From today’s duty");
  // A hint that is only a name belongs with the answer.
  const named = /^\{\w+\}$/.test(current.hint) ? t(current.hint, names) : "";
  // Any crew is offered, because his own part may be the wrong answer.
  const offered = topic.choices.filter(({ when: { role: _role, ...when } }) => holds(when, facts));
  const options = offered.map((choice) => ({
    label: t(choice.label, names),
    hint: t(choice.hint, names),
    isCurrent: choice === current,
    amendment: answering(topic, choice),
  }));
  const value = isGuess ? t("Not known") : [t(current.label, names), named].filter(Boolean).join(": ");
  const words = { name: t(topic.name), question: t(topic.question), source: isGuess ? t(current.hint) : source };
  return [{ id: topic.id, ...words, value, choice: JSON.stringify(current.sets), isGuess, options }];
}

function lastChange(incident: Incident, id: string): string | undefined {
  const entry = incident.log.filter(({ step, answer }) => step === CHANGED && answer === id).pop();
  return entry && sourceText(entry);
}

function ofLine(incident: Incident, facts: Facts): Belief[] {
  const { section, stations } = placeOf(incident, facts);
  const value = section ? sectionName(section) : t("Not known");
  const question = t("Which section is the train in?");
  const beliefs: Belief[] = [
    { id: "section", name: t("Section"), value, question, source: lastChange(incident, "section") },
  ];
  if (!section || section.system === "one-train") return beliefs;
  const options = section.ends.map((end) => ({
    label: t("Towards {station}", { station: stationName(end) }),
    isCurrent: end.code === stations.front?.code,
    amendment: { id: "towards", details: { to: end.code } },
  }));
  const towards = options.find(({ isCurrent }) => isCurrent)?.label ?? t("Not known");
  const words = { name: t("Direction"), question: t("Which way was the train going?") };
  return [...beliefs, { id: "towards", ...words, value: towards, options, source: lastChange(incident, "towards") }];
}

function ofParticulars(incident: Incident, facts: Facts): Belief[] {
  const { details } = incident;
  const asked = [
    "train",
    details.engine && "engine",
    "engine_km",
    "rear_km",
    facts.trouble === "disabled" && details.cause && "cause",
    tidy(details.note) && "note",
  ];
  return (asked.filter(Boolean) as ("train" | "cause")[]).map((id) => ({
    id,
    name: fieldName(id, facts.trouble === "parted"),
    value: (id === "cause" ? label(details[id]) : tidy(details[id])) || t("Not given yet"),
    source: lastChange(incident, id),
  }));
}

function ofDetonators(end: End, incident: Incident, facts: Facts): Belief[] {
  const [laid, unseen] = [laidAt(end, incident), mayLieAt(end, incident, facts)];
  const planned = together(plannedAt(end, incident, facts), unseen);
  if (!laid.length && !planned.length) return [];
  const none = unseen.length ? t("Not known to be laid") : t("None on the rail");
  const inWords = (metres: number[]): string =>
    metres.length ? t("Laid at {distances}", { distances: metresText(metres) }) : none;
  const possible = [together(laid, planned), planned, laid, without(laid, planned), []];
  const options = [...new Map(possible.map((metres) => [metres.join(), metres])).values()].map((metres) => ({
    label: inWords(metres),
    isCurrent: metres.join() === laid.join(),
    amendment: saying(end, metres),
  }));
  const entry = laid.length ? incident.log.filter((one) => one.laid?.[end]).pop() : undefined;
  const words = {
    rear: { name: t("Rear detonators"), question: t("Which detonators are on the rail behind the train?") },
    front: {
      name: t("Front detonators"),
      question:
        facts.trouble === "parted"
          ? t("Which detonators are on the rail ahead of the rear portion?")
          : t("Which detonators are on the rail ahead of the train?"),
    },
  };
  return [{ id: end, ...words[end], value: inWords(laid), source: entry && sourceText(entry), options }];
}

export function beliefsOf(incident: Incident): Belief[] {
  const [pack, position] = [packOf(incident), believedIn(incident)];
  const { facts } = position;
  const [trouble, ...topics] = applicable(topicsOf(pack), facts).flatMap((topic) => ofTopic(topic, incident, position));
  return [
    ...(trouble ? [trouble] : []),
    ...ofLine(incident, facts),
    ...topics,
    ...ofParticulars(incident, facts),
    // The first release asked once for both ends.
    ...(pack.shared ? (["rear", "front"] as End[]).flatMap((end) => ofDetonators(end, incident, facts)) : []),
  ];
}

/** Only the answers that he did not know, which every order's screen shows. */
export function guessesOf(incident: Incident): Belief[] {
  const position = believedIn(incident);
  const guessed = topicsOf(packOf(incident)).filter((topic) => answerTo(topic, position.facts)?.id === NOT_KNOWN);
  return guessed.flatMap((topic) => ofTopic(topic, incident, position));
}
