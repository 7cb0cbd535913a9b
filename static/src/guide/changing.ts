// Changing what the phone believes. A change is a new entry in the log, and what was really done stays done.
import { type Answer, type Details, type Incident, type Laid, phoneTime } from "../device/store";
import { packOf } from "../kept/work";
import type { Choice, End, Facts, Section, Topic } from "../pack/shapes";
import { laidAt } from "./detonators";
import { ENDS, fitsAnswers, placeOf } from "./place";
import { believedIn, positionIn } from "./position";
import { answerTo, blankOf, topicsOf } from "./topics";
import { applicable, CHANGED, EARLY, holds } from "./walker";

export interface Amendment {
  /** What is changed and to what, such as "gauge:NG". It is the entry's answer. */
  id: string;
  sets?: Facts;
  laid?: Laid;
  /** Null drops the section. */
  section?: Section | null;
  details?: Partial<Details>;
  voids?: string[];
  from?: string;
  /** It answers a question for the first time, so it is no change, and nobody need be told. */
  isEarly?: boolean;
}

const ACCIDENTS = ["derailed", "fire"];
/** A station that has not heard one of these has not been told. */
const BAD_NEWS: Facts = { is_accident: "yes", hurt: "hurt", beside: "fouled" };

export const answering = (topic: Topic, choice: Choice): Amendment => ({
  id: `${topic.id}:${choice.id}`,
  sets: { ...blankOf(topic), ...choice.sets },
});

/** `to` is the station that the train was going to. */
export function choosingSection(section: Section | null, to?: string): Amendment {
  const implied = section && { system: section.system, gauge: section.gauge, unsure_system: "", unsure_gauge: "" };
  const isOneTrain = section?.system === "one-train";
  const way = to && isOneTrain && { base_is: to === section.ends[0].code ? "front" : "rear", unsure_base: "" };
  return { id: "section", section, sets: { ...implied, ...way }, details: to && !isOneTrain ? { to } : {} };
}

export function saying(end: End, metres: number[]): Amendment {
  return { id: `${end}:${metres.length ? "laid" : "none"}`, laid: { [end]: metres }, sets: { [`${end}_laid`]: "" } };
}

/** Takes back an answer to a step, and all that came after it. */
export function goingBackTo(entry: Answer, incident: Incident): Amendment {
  const { path } = believedIn(incident);
  return { id: "step", voids: path.slice(path.indexOf(entry)).map(({ step }) => step) };
}

const unknown = (names: string[]): Facts => Object.fromEntries(names.map((name) => [name, ""]));

export function helpStation(incident: Incident, facts: Facts): string | undefined {
  return placeOf(incident, facts).stations[facts.help_from as End]?.code;
}

/** False if he chose "behind" or "ahead" before the phone could name them. */
function wasChosenByName(incident: Incident): boolean {
  const since = incident.log.slice(incident.log.indexOf(believedIn(incident).sources.help_from as Answer) + 1);
  const named = ({ step, answer }: Answer): boolean =>
    /^(direction|towards|section|system)/.test(step === EARLY ? answer : step);
  return !since.some(named);
}

/** Pure, so that a screen can show what would follow before he agrees to it. */
export function amended(incident: Incident, { id, section, details, isEarly, ...rest }: Amendment): Incident {
  const [pack, before] = [packOf(incident), believedIn(incident)];
  // An earlier release's detonators have no distances of their own, and must not move with the plan.
  const unmeasured = ENDS.filter((end) => pack.shared && !before.laid[end] && laidAt(end, incident).length);
  const laid = { ...Object.fromEntries(unmeasured.map((end) => [end, laidAt(end, incident)])), ...rest.laid };
  const entry: Answer = {
    ...rest,
    step: isEarly ? EARLY : CHANGED,
    answer: id,
    at: phoneTime(),
    sets: { ...rest.sets },
    laid,
  };
  const isOtherSection = section !== undefined && section?.code !== incident.section?.code;
  const after: Incident = {
    ...incident,
    section: section === undefined ? incident.section : (section ?? undefined),
    details: { ...incident.details, ...(isOtherSection && { to: "" }), ...details },
  };
  const believed = (): ReturnType<typeof believedIn> => believedIn({ ...after, log: [...incident.log, entry] });
  const forget = (facts: Facts): void => {
    entry.sets = { ...facts, ...entry.sets };
  };

  // Who he is does not depend on the trouble, though another step would ask it.
  const { step } = positionIn({ ...after, log: [...incident.log, entry] });
  const isAskedAgain = !believed().facts.role || step?.choices.some(({ sets }) => sets.role);
  if (before.facts.role && isAskedAgain) forget({ role: before.facts.role });
  // Naming a station passes over the step at which he took on the writing. A scan may show that another writes.
  const isStillWriter = !rest.from && !rest.voids && before.facts.writing_here && !believed().facts.writing_here;
  if (isStillWriter) forget({ writing_here: "yes" });
  let { facts } = believed();
  // He asked a station, and not an end of the train. A new direction or section may put it elsewhere.
  const asked = helpStation(incident, before.facts);
  if (
    asked &&
    after.section &&
    wasChosenByName(incident) &&
    !rest.sets?.help_from &&
    !rest.voids?.includes(before.sources.help_from?.step ?? "") &&
    helpStation(after, facts) !== asked
  ) {
    const end = ENDS.find((one) => placeOf(after, facts).stations[one]?.code === asked);
    const isKept = end && !facts.unsure_help;
    forget(
      isKept ? { help_from: end, advised: facts.advised ?? "" } : unknown(["help_from", "unsure_help", "advised"]),
    );
    facts = believed().facts;
  }
  // The cause rests on whether it was an accident, and what the station was told rests on both.
  const [wasAccident, isNowAccident] = [before.facts.accident, facts.accident].map(Boolean);
  const losesCause = wasAccident !== isNowAccident && isNowAccident !== ACCIDENTS.includes(after.details.cause);
  const isWorse = Object.entries(BAD_NEWS).some(
    ([name, value]) => facts[name] === value && before.facts[name] !== value,
  );
  if (
    !rest.from &&
    facts.is_accident &&
    ((losesCause && after.details.cause) || (isWorse && facts.advised === "yes" && !facts.rides))
  ) {
    if (losesCause) after.details.cause = "";
    forget({ advised: "", ...(facts.going === "yes" && { going: "yes" }) });
    facts = believed().facts;
  }
  for (const topic of topicsOf(pack)) {
    const { sets } = entry;
    const [was, now] = [answerTo(topic, before.facts), answerTo(topic, facts)];
    const hasLostItsGround =
      now && (!holds(topic.when, facts) || (now === was && holds(now.when, before.facts) && !holds(now.when, facts)));
    if (hasLostItsGround && holds(topic.when, before.facts)) forget(blankOf(topic));
    if (was && JSON.stringify(was.sets) !== JSON.stringify(now?.sets)) forget(unknown(topic.clears));
    if (entry.sets !== sets) facts = believed().facts;
  }

  // What is still true is not asked again, though the step that asked it may have gone.
  for (const topic of applicable(topicsOf(pack), believed().facts)) {
    const [was, names] = [answerTo(topic, before.facts), Object.keys(blankOf(topic))];
    const asking = pack.steps.find(({ id }) => id === before.sources[names[0] ?? ""]?.step);
    const isTouched = names.some((name) => name in (entry.sets ?? {})) || rest.voids?.includes(asking?.id ?? "");
    if (was && asking?.title === topic.question && !isTouched && !answerTo(topic, believed().facts)) forget(was.sets);
  }

  // An answer to a step that no longer applies must not count if that step comes back.
  const { path } = believed();
  const dropped = before.path.filter((earlier) => !path.includes(earlier));
  entry.voids = [...new Set([...(rest.voids ?? []), ...dropped.map(({ step }) => step)])];

  after.log = [...incident.log, entry];
  if (after.section && !fitsAnswers(after.section, believedIn(after).facts)) after.section = undefined;
  return after;
}
