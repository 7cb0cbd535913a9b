// Finds the present step by walking the pack's checklist from the top with the answers in the log.
// crewapp/rules/procedure/walker.py walks the same checklist, but only forward.
import type { Answer, Incident, Laid } from "../device/store";
import type { Choice, Condition, Facts, Pack, Step } from "../pack/shapes";
import { ENDS, fitsAnswers, metresFor } from "./place";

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

type Walked = Pick<Incident, "log" | "known" | "section">;

/** Entries of the log that answer no step. */
export const PART_CHANGED = "part";
export const JOINED = "joined";
export const CHANGED = "changed";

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

export function choiceOf(pack: Pack, { step, answer }: Pick<Answer, "step" | "answer">): Choice | undefined {
  return pack.steps.find(({ id }) => id === step)?.choices.find(({ id }) => id === answer);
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

/** An end counts as laid only while what is on the rail covers the plan. */
function withDetonators(pack: Pack, incident: Walked, answers: Facts, laid: Laid): Facts {
  const facts = decide(pack, answers);
  const planned = plannedMetres(pack, incident, facts);
  const found: Facts = {};
  for (const end of ENDS) {
    const down = laid[end];
    if (!down) continue;
    const isCovered = planned.length > 0 && planned.every((metres) => down.includes(metres));
    found[`${end}_laid`] = isCovered ? "yes" : answers[`${end}_laid`] === "no" ? "no" : "";
    const isWanted = (metres: number): boolean =>
      planned.includes(metres) && (isCovered || facts[`protect_${end}`] === "yes");
    if (!down.every(isWanted)) found[`${end}_misplaced`] = "yes";
  }
  return Object.keys(found).length ? decide(pack, { ...answers, ...found }) : facts;
}

/** What a step tells its reader: its orders, the facts that it rests on, and the detonators that it draws. */
export function premisesOf(pack: Pack, incident: Walked, step: Step, facts: Facts, laid: Laid): string[] {
  const orders = step.lines.flatMap(({ when, folded }, index) => (!folded && holds(when, facts) ? `${index}` : []));
  const restsOn = (step.rests_on ?? []).map((name) => `${name}=${facts[name] ?? ""}`);
  const strays = ENDS.flatMap((end) => (step.widget === `stray-${end}` ? (laid[end] ?? []) : []));
  const drawn = step.widget === "walking-out" ? plannedMetres(pack, incident, facts) : strays;
  return [...orders, ...restsOn, ...drawn.map((metres) => `${metres} m`)];
}

/** With `passesOver`, a step that has no answer does not end the walk, and any answer will do. */
function walk(pack: Pack, incident: Walked, passesOver: boolean): Position {
  const standing = notTakenBack(incident.log);
  const laid: Laid = Object.assign({}, ...standing.map((entry) => entry.laid));
  const changesAfter = (entry: Answer): Answer[] => standing.slice(standing.indexOf(entry) + 1).filter(isChange);
  const inForce = standing.filter((entry) => !changesAfter(entry).some(({ voids }) => voids?.includes(entry.step)));
  const part = inForce.filter(({ step }) => step === PART_CHANGED).pop()?.answer;
  const isAnothers = (entry: Answer): boolean => Boolean(part && entry.as && entry.as !== part) && !isChange(entry);
  const [answers, sources, path]: [Facts, Position["sources"], Answer[]] = [{ ...incident.known }, {}, []];
  const take = (entry: Answer, sets: Facts): void => {
    Object.assign(answers, sets);
    for (const name in sets) sources[name] = entry;
  };
  for (const entry of inForce) {
    if (isChange(entry)) take(entry, entry.sets ?? {});
    else if (isAnothers(entry)) take(entry, sharedOf(pack, { ...choiceOf(pack, entry)?.sets, ...entry.sets }));
  }
  if (part) answers.role = part;

  /** The facts that an answer gives now, or undefined if a change has left it without meaning. */
  const effectOf = (entry: Answer, step: Step, facts: Facts): Facts | undefined => {
    const later: Facts = Object.assign({}, ...changesAfter(entry).map(({ sets }) => sets));
    const agrees = ({ sets }: Choice): boolean =>
      Object.keys(sets).every((name) => (later[name] ?? sets[name]) === sets[name]);
    const offered = applicable(step.choices, facts);
    const given = offered.find(({ id }) => id === entry.answer);
    const restates = (choice: Choice): boolean =>
      agrees(choice) && Object.keys(choice.sets).some((name) => later[name]);
    const choice = given && (agrees(given) ? given : offered.find(restates));
    // This step shows only while the detonators on the rail are not as that answer left them.
    if (!choice || entry.laid || ENDS.some((end) => laid[end] && choice.sets[`${end}_laid`] === "yes"))
      return undefined;
    const isUnseen = (premise: string): boolean => Boolean(entry.saw && !entry.saw.includes(premise));
    if (!passesOver && premisesOf(pack, incident, step, facts, laid).some(isUnseen)) return undefined;
    return Object.fromEntries(Object.entries({ ...choice.sets, ...entry.sets }).filter(([name]) => !(name in later)));
  };

  let facts = withDetonators(pack, incident, answers, laid);
  let due: Step | undefined;
  for (const step of pack.steps) {
    if (!holds(step.when, facts)) continue;
    const given = inForce.filter((entry) => entry.step === step.id && !isAnothers(entry)).pop();
    const effect = given && effectOf(given, step, facts);
    if (given && effect) {
      path.push(given);
      take(given, effect);
      facts = withDetonators(pack, incident, answers, laid);
    } else if (!passesOver) {
      due = step;
      break;
    }
  }
  const canBeTakenBack = (entry: Answer): boolean => path.includes(entry) || Boolean(entry.laid && !isChange(entry));
  const last = inForce.filter((entry) => canBeTakenBack(entry) && !isAnothers(entry)).pop();
  return { step: due, facts, path, last, laid, sources };
}

const isChange = ({ step }: Answer): boolean => step === CHANGED;

// A screen asks for the position many times over. A log only grows.
function remembering(passesOver: boolean): (pack: Pack, incident: Walked) => Position {
  const walked = new WeakMap<Answer[], { length: number; section: Walked["section"]; position: Position }>();
  return (pack, incident) => {
    const { log, section } = incident;
    const known = walked.get(log);
    if (known?.length === log.length && known.section === section) return known.position;
    const position = walk(pack, incident, passesOver);
    walked.set(log, { length: log.length, section, position });
    return position;
  };
}

/** Because it starts from the top, a changed answer or another part brings up whatever is newly due. */
export const positionOf = remembering(false);

const passingOver = remembering(true);

/** All that has been answered, including what lies beyond a step that has fallen due again. */
export function everythingAnswered(pack: Pack, incident: Walked): Position {
  return (incident.log.some(isChange) ? passingOver : positionOf)(pack, incident);
}
