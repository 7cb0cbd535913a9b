// Finds the present step by walking the pack's checklist from the top with the answers in the log.
// crewapp/rules/procedure/walker.py walks the same checklist, but only forward.
import type { Answer, Incident, Laid } from "../device/store";
import type { Choice, Condition, End, Facts, Pack, Step } from "../pack/shapes";
import { impliedFacts } from "./implied";
import { ENDS, fitsAnswers, metresFor, placeOf } from "./place";

export interface Position {
  /** Undefined once the procedure has ended. */
  step: Step | undefined;
  facts: Facts;
  /** The answers that led here, in order. */
  path: Answer[];
  /** What "Back" would take out of force. */
  last: Answer | undefined;
  /** The detonators on the rail, at each end of which anything has been said. */
  laid: Laid;
  /** The entry that gave each fact. One that came from the duty has none. */
  sources: Record<string, Answer>;
}

type Walked = Pick<Incident, "log" | "known" | "section" | "details">;

/** Entries of the log that answer no step. */
export const PART_CHANGED = "part";
export const JOINED = "joined";
export const CHANGED = "changed";
/** An answer given before the checklist has come to its question. */
export const EARLY = "early";

export function holds(condition: Condition, facts: Facts): boolean {
  for (const name in condition) if (!condition[name]?.includes(facts[name] ?? "")) return false;
  return true;
}

export function applicable<Item extends { when: Condition }>(items: Item[], facts: Facts): Item[] {
  return items.filter(({ when }) => holds(when, facts));
}

// Every tap walks the same answers again.
const decided = new Map<string, Facts>();

export function decide(pack: Pack, answers: Facts): Facts {
  const key = pack.version + JSON.stringify(answers);
  const known = decided.get(key);
  if (known) return known;
  const facts = { ...answers };
  for (const [name, rows] of pack.decisions) facts[name] = rows.find(([when]) => holds(when, facts))?.[1] ?? "";
  decided.set(key, facts);
  return facts;
}

const stepsById = new WeakMap<Pack, Map<string, Step>>();

export function stepOf(pack: Pack, id = ""): Step | undefined {
  if (!stepsById.has(pack)) stepsById.set(pack, new Map(pack.steps.map((step) => [step.id, step])));
  return stepsById.get(pack)?.get(id);
}

export function choiceOf(pack: Pack, { step, answer }: Pick<Answer, "step" | "answer">): Choice | undefined {
  return stepOf(pack, step)?.choices.find(({ id }) => id === answer);
}

/** What holds for the whole crew, whoever said it. */
function sharedOf(pack: Pack, facts: Facts): Facts {
  const isShared = (name: string): boolean =>
    name.startsWith("unsure_") || !!pack.shared?.some(([one]) => one === name);
  return Object.fromEntries(Object.entries(facts).filter(([name, value]) => isShared(name) && !isOwn(name, value)));
}

/** "Not yet" is one person's word, and another who takes over that end is asked for himself. */
const isOwn = (name: string, value: string): boolean => name.endsWith("_laid") && value === "no";

/** The log keeps every answer. "Back" takes one out of force, and the second release's join could take them all. */
function notTakenBack(log: Answer[]): Answer[] {
  const standing: Answer[] = [];
  for (const entry of log) {
    if (entry.answer === "back") {
      const at = standing.map(({ step }) => step).lastIndexOf(entry.step);
      if (at >= 0) standing.splice(at, 1);
    } else if (entry.step === JOINED) standing.splice(entry.answer === "afresh" ? 0 : standing.length);
    else if (entry.answer !== "abandon") standing.push(entry);
  }
  return standing;
}

export function plannedMetres(pack: Pack, { section }: Walked, facts: Facts): number[] {
  return metresFor(pack, facts, section && fitsAnswers(section, facts) ? section : undefined);
}

/** An end counts as laid only while what is on the rail covers the plan, and only once the walk has come to it. */
function withDetonators(pack: Pack, incident: Walked, answers: Facts, laid: Laid, reached: Set<End>): Facts {
  const facts = decide(pack, answers);
  const planned = plannedMetres(pack, incident, facts);
  const found: Facts = {};
  for (const end of ENDS) {
    const down = laid[end];
    if (!down) continue;
    const isCovered = reached.has(end) && planned.length > 0 && planned.every((metres) => down.includes(metres));
    found[`${end}_laid`] = isCovered ? "yes" : answers[`${end}_laid`] === "no" ? "no" : "";
    const isWanted = (metres: number): boolean => planned.includes(metres) && facts[`protect_${end}`] === "yes";
    if (!down.every(isWanted)) found[`${end}_misplaced`] = "yes";
  }
  return Object.keys(found).length ? decide(pack, { ...answers, ...found }) : facts;
}

/** Whether the first moves wait for this fact, or are given again once it is known. */
function isNeededAtOnce(pack: Pack, name: string): boolean {
  const firstMoves = pack.steps.findIndex(({ choices }) => choices.some(({ sets }) => sets.began === ""));
  const asked = pack.steps.findIndex(({ choices }) => choices.some(({ sets }) => name in sets));
  return firstMoves < 0 || asked <= firstMoves;
}

/** A question stands at several places in the checklist, and a change may bring an earlier one up. One answer does for all. */
function isAnswerTo(pack: Pack, step: Step, entry: Answer): boolean {
  if (entry.step === step.id) return true;
  const isQuestion = pack.topics?.some(({ question }) => question === step.title);
  return Boolean(isQuestion) && stepOf(pack, entry.step)?.title === step.title;
}

/** Whether this is the step at which a crew that never slipped would have given that fact. */
function comesUpAt(step: Step, name: string, value: string, facts: Facts): boolean {
  return applicable(step.choices, facts).some(({ sets }) => sets[name] === value);
}

/** Begins the premise that names the station to be told. */
const AT = "at ";

/** What a step tells its reader: its orders, the facts that it rests on, and the detonators that it draws. */
export function premisesOf(pack: Pack, incident: Walked, step: Step, facts: Facts, laid: Laid): string[] {
  const orders = step.lines.flatMap(({ when, folded }, index) => (!folded && holds(when, facts) ? `${index}` : []));
  const restsOn = (step.rests_on ?? []).map((name) => `${name}=${facts[name] ?? ""}`);
  const strays = ENDS.flatMap((end) => (step.widget === `stray-${end}` ? (laid[end] ?? []) : []));
  const goesByDistances = step.widget === "walking-out" || step.rests_on?.includes("rule");
  const drawn = goesByDistances ? plannedMetres(pack, incident, facts) : strays;
  const station = step.rests_on?.includes("help_from") && placeOf(incident, facts).stations[facts.help_from as End];
  return [...orders, ...restsOn, ...drawn.map((metres) => `${metres} m`), ...(station ? [AT + station.code] : [])];
}

/** The facts that an earlier answer gives now, or undefined if the changes since have left it without meaning. */
function effectOf(entry: Answer, step: Step, facts: Facts, laid: Laid, later: Facts): Facts | undefined {
  const agrees = ({ sets }: Choice): boolean =>
    Object.keys(sets).every((name) => (later[name] ?? sets[name]) === sets[name]);
  const restates = (choice: Choice): boolean => agrees(choice) && Object.keys(choice.sets).some((name) => later[name]);
  const offered = applicable(step.choices, facts);
  const given = offered.find(({ id }) => id === entry.answer);
  const choice = given && (agrees(given) ? given : offered.find(restates));
  // Its step shows only while the detonators on the rail are no longer as that answer left them.
  if (!choice || entry.laid || ENDS.some((end) => laid[end] && choice.sets[`${end}_laid`] === "yes")) return undefined;
  return Object.fromEntries(Object.entries({ ...choice.sets, ...entry.sets }).filter(([name]) => !(name in later)));
}

/**
 * A fact from a change, another phone or another part is held back until the step that would have asked for it.
 * So the steps before that are the ones that any crew gets, and are not shown again for nothing.
 * With `passesOver`, a step that lacks an answer does not end the walk, and nothing is held back at the end.
 */
function walk(pack: Pack, incident: Incident, passesOver: boolean): Position {
  const standing = notTakenBack(incident.log);
  const laid: Laid = Object.assign({}, ...standing.map((entry) => entry.laid));
  const changes = standing.filter(isChange);
  const changesAfter = (entry: Answer): Answer[] =>
    changes.filter((change) => standing.indexOf(change) > standing.indexOf(entry));
  const inForce = standing.filter((entry) => !changesAfter(entry).some(({ voids }) => voids?.includes(entry.step)));
  const part = inForce.filter(({ step }) => step === PART_CHANGED).pop()?.answer;
  const isAnothers = (entry: Answer): boolean => Boolean(part && entry.as && entry.as !== part) && !isChange(entry);

  const [sources, path]: [Position["sources"], Answer[]] = [{}, []];
  const heldBack = new Map<string, string>();
  for (const entry of inForce) {
    const shared = isAnothers(entry) ? sharedOf(pack, { ...choiceOf(pack, entry)?.sets, ...entry.sets }) : {};
    for (const [name, value] of Object.entries(isChange(entry) ? (entry.sets ?? {}) : shared)) {
      heldBack.set(name, value);
      sources[name] = entry;
    }
  }
  if (part) heldBack.set("role", part);

  const [answers, reached] = [{ ...incident.known }, new Set<End>()];
  for (const [name, value] of Object.entries(impliedFacts(pack, incident))) {
    // His own answer comes before what a section implies.
    const isQuestion = pack.topics?.some((topic) => topic.choices.some(({ sets }) => name in sets));
    if (isQuestion && (heldBack.get(name) || inForce.some((entry) => choiceOf(pack, entry)?.sets[name]))) continue;
    heldBack.delete(name);
    delete sources[name];
    answers[name] = value;
  }
  const current = (): Facts => withDetonators(pack, incident, answers, laid, reached);
  let facts = current();
  const release = (isDue: (name: string, value: string) => boolean): void => {
    const due = [...heldBack].filter(([name, value]) => isDue(name, value));
    const ends = ENDS.filter((end) => laid[end] && !reached.has(end) && isDue(`${end}_laid`, "yes"));
    for (const [name, value] of due) {
      answers[name] = value;
      heldBack.delete(name);
    }
    for (const end of ends) reached.add(end);
    if (due.length || ends.length) facts = current();
  };

  release((name, value) => !value || isNeededAtOnce(pack, name));
  const isReported = (end: End): boolean =>
    Boolean(laid[end]) && standing.filter((one) => one.laid?.[end]).every(isChange);
  const reported = ENDS.filter(isReported).map((end) => `${end}_laid`);
  let due: Step | undefined;
  // The place in the log at which the messenger last came in from his end. What he did before that is to do again.
  let cameIn = -1;
  for (const step of pack.steps) {
    // After a plain failure no step asks about injuries, though he may have reported one.
    if (step.widget === "emergency") release((name) => name === "hurt");
    if (!holds(step.when, facts)) continue;
    const given = inForce.filter((entry) => isAnswerTo(pack, step, entry) && !isAnothers(entry)).pop();
    const waitsForScan = step.widget === "join" && !given;
    // Nobody is sent to lay what another phone has said is laid. An end that he laid himself still needs its man.
    const sendsAnother = step.widget === "plan" && step.sends.length > 0 && !given;
    release(
      (name, value) =>
        comesUpAt(step, name, value, facts) ||
        ((waitsForScan || (sendsAnother && reported.includes(name))) && name in step.when),
    );
    if (!holds(step.when, facts)) continue;
    const later = given ? Object.assign({}, ...changesAfter(given).map(({ sets }) => sets)) : {};
    const effect = given && effectOf(given, step, facts, laid, later);
    const hasSeenAll = (saw: string[]): boolean =>
      premisesOf(pack, incident, step, facts, laid).every(
        // A station that only gets its name later is still the one that he meant.
        (premise) => saw.includes(premise) || (premise.startsWith(AT) && !saw.some((one) => one.startsWith(AT))),
      );
    const stillHolds = (entry: Answer): boolean =>
      (!entry.saw || hasSeenAll(entry.saw)) && (step.phase !== "fetch" || standing.indexOf(entry) > cameIn);
    if (given && effect && (passesOver || stillHolds(given))) {
      if (step.phase === "fetch" && step.rests_on?.includes("rule")) cameIn = standing.indexOf(given);
      path.push(given);
      Object.assign(answers, effect);
      for (const name in effect) {
        sources[name] = given;
        heldBack.delete(name);
      }
      if (Object.keys(effect).length) facts = current();
    } else if (!passesOver) {
      due = step;
      break;
    }
  }
  const canBeTakenBack = (entry: Answer): boolean => path.includes(entry) || Boolean(entry.laid && !isChange(entry));
  const last = inForce.filter((entry) => canBeTakenBack(entry) && !isAnothers(entry)).pop();
  if (passesOver) release(() => true);
  return { step: due, facts, path, last, laid, sources };
}

export const isChange = ({ step }: Answer): boolean => step === CHANGED || step === EARLY;

// A screen asks for the position many times over. A log only grows.
function remembering(passesOver: boolean): (pack: Pack, incident: Incident) => Position {
  const walked = new WeakMap<Answer[], { from: unknown[]; position: Position }>();
  return (pack, incident) => {
    const { log, section, details, documents } = incident;
    const [known, from] = [
      walked.get(log),
      [log.length, section, details.cause, details.to, ...Object.values(documents)],
    ];
    if (known?.from.length === from.length && known.from.every((one, at) => one === from[at])) return known.position;
    const position = walk(pack, incident, passesOver);
    walked.set(log, { from, position });
    return position;
  };
}

/** Because it starts from the top, a changed answer or another part brings up whatever is newly due. */
export const positionOf = remembering(false);

/** All that has been answered, including what lies beyond a step that has fallen due again. */
export const everythingAnswered = remembering(true);
