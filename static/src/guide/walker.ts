// Walks the pack's checklist, as crewapp/rules/procedure/walker.py does. It holds no rule of its own.
import type { Incident } from "../device/store";
import type { Condition, Facts, Pack, Step } from "../pack";

export interface Position {
  /** Undefined once the procedure has ended. */
  step: Step | undefined;
  facts: Facts;
  /** The steps whose answers stand, in order. */
  path: Step[];
}

function holds(condition: Condition, facts: Facts): boolean {
  return Object.entries(condition).every(([name, values]) => values.includes(facts[name] ?? ""));
}

export function applicable<Item extends { when: Condition }>(items: Item[], facts: Facts): Item[] {
  return items.filter(({ when }) => holds(when, facts));
}

export function decide(pack: Pack, answers: Facts): Facts {
  const facts = { ...answers };
  for (const [name, rows] of pack.decisions) facts[name] = rows.find(([condition]) => holds(condition, facts))?.[1] ?? "";
  return facts;
}

/** The log keeps every answer. "Back" takes the last one out of force. */
export function positionOf(pack: Pack, { log, known }: Pick<Incident, "log" | "known">): Position {
  const standing: { step: Step; sets?: Facts }[] = [];
  for (const entry of log) {
    const step = pack.steps.find(({ id }) => id === entry.step);
    if (entry.answer === "back") standing.pop();
    else if (step && entry.answer !== "abandon") standing.push({ step, sets: step.choices.find(({ id }) => id === entry.answer)?.sets });
  }
  const facts = decide(pack, Object.assign({}, known, ...standing.map(({ sets }) => sets)));
  const path = standing.map(({ step }) => step);
  const start = pack.steps.indexOf(path[path.length - 1] as Step) + 1;
  return { step: applicable(pack.steps.slice(start), facts)[0], facts, path };
}
