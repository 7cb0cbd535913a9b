// Every change to an incident. Changes run one at a time. A step may show before its write ends; a paper never does.
import { redraw, status } from "../app/status";
import { randomId } from "../code/bytes";
import {
  type Answer,
  type Details,
  type Drill,
  type Duty,
  type Incident,
  isUnderWay,
  phoneTime,
} from "../device/store";
import { afterPaint } from "../device/waiting";
import { asRecords, type Sourced } from "../kept/outbox";
import { isMine, keepThings, owner, sections, things } from "../kept/things";
import { incidents, packOf, save } from "../kept/work";
import type { Facts, Section } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { t } from "../text/words";
import { type Amendment, amended } from "./changing";
import { hasAskedForHelp, whoToTell } from "./consequences";
import { laidBy } from "./detonators";
import { fixOnTheTrain } from "./doubts";
import { papersDue, write } from "./papers";
import { believedIn, positionIn } from "./position";
import { CHANGED, choiceOf, EARLY, PART_CHANGED, type Position, premisesOf } from "./walker";

const DUTY_SECONDS = 12 * 3600;
const NO_DETAILS = {
  train: "",
  to: "",
  engine_km: "",
  rear_km: "",
  km_runs: "",
  cause: "",
  note: "",
  name: "",
  their_name: "",
};

let queue: Promise<unknown> = Promise.resolve();
/** While a step is showing ahead of its write, its papers may be about to change. */
export const writing = { isBehind: false };

/** Yesterday's duty would give the wrong line, so it lapses. */
export function currentDuty(): Duty | undefined {
  return things.duty && Math.abs(phoneTime() - things.duty.savedAt) < DUTY_SECONDS ? things.duty : undefined;
}

export function latest(drill: boolean): Incident | undefined {
  const mine = [...incidents.values()].filter((incident) => isMine(incident) && Boolean(incident.drill) === drill);
  return mine.sort((a, b) => Number(a.closed) - Number(b.closed) || b.touchedAt - a.touchedAt)[0];
}

export function underWay(): Incident | undefined {
  const last = latest(false);
  return last && isUnderWay(last) ? last : undefined;
}

export function usualPart(): string | undefined {
  return [currentDuty()?.role, things.identity?.person.role, things.lastPart].find((role) =>
    shipped.crew_roles.includes(role ?? ""),
  );
}

function fromDuty(): Pick<Incident, "known" | "section" | "details"> {
  const duty = currentDuty();
  const section = sections().find(({ code }) => code === duty?.section);
  const crew = shipped.crews.find(({ id }) => id === duty?.crew)?.sets;
  const known: Facts = {
    ...crew,
    role: usualPart() ?? "",
    ...(duty?.kind && { train_kind: duty.kind }),
    ...(section && { system: section.system, gauge: section.gauge }),
  };
  // The duty's direction is not taken: he may be on his way back.
  return {
    known,
    section,
    details: {
      ...NO_DETAILS,
      engine: duty?.engine,
      train: duty?.train ?? "",

      name: things.identity?.person.name ?? "",
    },
  };
}

/** A real incident that is under way is taken up again instead. `show` is called just before the redraw. */
export function start(show: () => void, drill?: Drill): Promise<void> {
  return inTurn(async () => {
    if (!drill && underWay()) return show();
    const earlier = latest(Boolean(drill));
    if (earlier && !earlier.closed) await apply(earlier.id, abandoning);
    const now = phoneTime();
    const fresh = {
      id: randomId(),
      owner: owner(),
      revision: 1,
      startedAt: now,
      touchedAt: now,
      closed: false,
      pack: shipped.version,
    };
    const given = drill
      ? { known: { role: drill.situation.role ?? "" }, details: { ...NO_DETAILS }, drill }
      : fromDuty();
    show();
    await showThenSave({ ...fresh, log: [], documents: {}, seq: 0, ...given }, () => undefined);
  });
}

/** Changes the draft, and returns any codes that it made or took in. */
export type Change = ((draft: Incident) => Promise<Sourced[]>) | ((draft: Incident) => void);

function inTurn(work: () => Promise<void>): Promise<void> {
  const done = queue.then(work).finally(redraw);
  queue = done.catch(() => undefined);
  return done;
}

function nextDraft(id: string): Incident {
  const draft: Incident = JSON.parse(JSON.stringify(incidents.get(id)));
  return { ...draft, revision: draft.revision + 1, touchedAt: phoneTime() };
}

const apply = (id: string, change: Change): Promise<void> => finish(nextDraft(id), change);

/** A flat battery in between costs one tap. */
async function showThenSave(draft: Incident, change: Change): Promise<void> {
  incidents.set(draft.id, { ...draft, documents: { ...draft.documents } });
  writing.isBehind = true;
  redraw();
  await afterPaint();
  await finish(draft, change).finally(() => (writing.isBehind = false));
}

async function finish(draft: Incident, change: Change): Promise<void> {
  const made: unknown = await change(draft);
  const codes = Array.isArray(made) ? made : [];
  if (!(await save(draft, asRecords(...codes))))
    status.notice = t("This incident has moved on in another tab. Check this step.");
}

export function update(incident: Incident, change: Change): Promise<void> {
  return inTurn(() => apply(incident.id, change));
}

/** What he has typed toward a correction, and the change has not taken in. */
function stillToIssue({ correcting, details, section }: Incident, changed: Incident): Incident["correcting"] {
  const typed = Object.entries(correcting?.details ?? {}).filter(
    ([name, value]) =>
      typeof value === "string" && [details, changed.details].every((one) => one[name as "train"] !== value),
  );
  if (!correcting || !typed.length) return undefined;
  const chosen = correcting.section?.code === section?.code ? changed : correcting;
  return { details: { ...changed.details, ...Object.fromEntries(typed) }, section: chosen.section };
}

/** Makes the draft into the changed incident, and notes who must hear of it. */
export function takeChange(draft: Incident, changed: Incident): void {
  // The advice's own correction has a screen of its own.
  const toTell = whoToTell(draft, changed).filter((who) => who !== "advice");
  const mustTell = [...new Set([...(draft.mustTell ?? []), ...toTell])];
  const correcting = stillToIssue(draft, changed);
  Object.assign(draft, changed, { mustTell, helpWasAsked: hasAskedForHelp(draft), correcting });
}

/** `paper` is one that he has asked for, which is written from the result. */
export function amend(incident: Incident, amendment: Amendment, paper?: string): Promise<void> {
  return update(incident, async (draft) => {
    const { mustTell } = draft;
    takeChange(draft, amended(draft, amendment));
    if (amendment.isEarly) draft.mustTell = mustTell;
    const step = amendment.isEarly ? EARLY : CHANGED;
    return [await write(draft, { kind: "step", step, answer: amendment.id }), ...(await papersDue(draft, paper))];
  });
}

/** What writing a paper says by itself, where he has not said it yet. */
const PRESUMES: Record<string, Facts> = {
  advice: { trouble: "disabled" },
  memo: { trouble: "disabled" },
  instruction: { trouble: "disabled", system: "one-train", going: "yes" },
};

/** Writes a paper from what has been typed, whatever step he is at, and issues any correction with it. */
export function askForPaper(incident: Incident, kind: string): Promise<void> {
  const { facts } = believedIn(incident);
  const unsaid = Object.entries(PRESUMES[kind] ?? {}).filter(([name]) => !facts[name]);
  const details = { ...(incident.correcting ?? incident).details, given_at: fixOnTheTrain(incident) };
  return amend(
    incident,
    { id: "particulars", details, sets: Object.fromEntries(unsaid), isEarly: !incident.correcting },
    kind,
  );
}

type Entry = Omit<Answer, "at">;

function record(shown: Incident, entryFor: (position: Position, draft: Incident) => Entry | undefined): Promise<void> {
  return inTurn(async () => {
    // A tap on an outdated screen answers nothing.
    if (incidents.get(shown.id)?.log.length !== shown.log.length) return;
    const draft = nextDraft(shown.id);
    const before = positionIn(incidents.get(shown.id) ?? draft);
    const entry = entryFor(before, draft);
    if (!entry) return;
    draft.log.push({ ...entry, at: phoneTime(), as: before.facts.me });
    const { step, facts } = positionIn(draft);
    if (facts.laid === "yes" && before.facts.laid !== "yes") delete draft.details.laid;
    draft.closed = !step;
    // The step that sends the advice has sent its correction too.
    if (
      ["sending", "asking"].includes(before.step?.widget ?? "") &&
      before.step?.document === "advice" &&
      entry.answer !== "back"
    )
      delete draft.mustResend;
    await showThenSave(draft, async () => [
      await write(draft, { kind: "step", step: entry.step, answer: entry.answer, note: entry.note }),
      ...(entry.answer === "back" ? [] : await papersDue(draft)),
    ]);
    if (facts.me && facts.me !== things.lastPart && !draft.drill) await keepThings({ lastPart: facts.me });
  });
}

/** What the same tap has also said. */
interface Extras {
  note?: string;
  details?: Partial<Details>;
  section?: Section;
}

export function answer(shown: Incident, chosen: string, { note, details, section }: Extras = {}): Promise<void> {
  return record(shown, ({ step, facts, laid }, draft) => {
    const pack = packOf(draft);
    const choice = step && choiceOf(pack, { step: step.id, answer: chosen });
    if (!step || !choice) return undefined;
    const entry: Entry = { step: step.id, answer: chosen, note, saw: premisesOf(pack, draft, step, facts, laid) };
    entry.laid = laidBy(choice, step, shown, facts);
    Object.assign(draft.details, details);
    if (step.widget === "sections") draft.section = section;
    if (section) entry.sets = { gauge: section.gauge };
    return entry;
  });
}

export function goBack(shown: Incident): Promise<void> {
  return record(shown, ({ last }, draft) => {
    draft.helpWasAsked = hasAskedForHelp(draft);
    return last && { step: last.step, answer: "back" };
  });
}

export const changePart = (shown: Incident, part: string): Promise<void> =>
  record(shown, () => ({ step: PART_CHANGED, answer: part }));

export async function abandoning(draft: Incident): Promise<Sourced[]> {
  draft.closed = true;
  const entry = { step: positionIn(draft).step?.id ?? "end", answer: "abandon" };
  draft.log.push({ ...entry, at: phoneTime() });
  return [await write(draft, { kind: "step", ...entry })];
}

/** The incident once everything typed so far has been applied. */
export async function settled(incident: Incident): Promise<Incident> {
  await queue;
  return incidents.get(incident.id) ?? incident;
}
