// Any wrong answer, or any other phone's code, at any step, can be put right from the Situation screen.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import type { Answer, Details } from "../device/store";
import type { Choice, Facts, Section, Step } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { forgetEverything, Phone, SECTIONS, TYPED } from "../testing/phone";
import { beliefsOf } from "./beliefs";
import { choosingSection, goingBackTo, saying } from "./changing";
import { laidAt, plannedAt, together, without } from "./detonators";
import { changePart, goBack } from "./incident";
import { differencesFrom } from "./joining";
import { ownPaper } from "./papers";
import { ENDS } from "./place";
import { believedIn, positionIn } from "./position";
import { answerTo, blankOf, NOT_KNOWN } from "./topics";
import { applicable, stepOf } from "./walker";

// Neither a screen nor the disk is being tested, and waiting for them would be most of the time.
vi.mock("../device/waiting", () => ({ afterPaint: async () => undefined, pause: async () => undefined }));
vi.mock("../device/store", async (real) => ({
  ...(await real<object>()),
  database: () => new Promise(() => undefined),
  writeThings: async () => undefined,
}));

const RUNS = Number(process.env.RUNS ?? 100);
const TOPIC_FACTS = shipped.topics.flatMap((topic) => Object.keys(blankOf(topic)));
const QUESTIONS = shipped.topics.map(({ question }) => question);
/** What a right crew never said may still have come from the other phone. These are the true answers then. */
const NEVER_SAID: Record<string, string> = {
  recovered: "no",
  system: NOT_KNOWN,
  hurt: "nobody-hurt",
  "engine-needed": "yes",
  staff: "no",
};

type Dice = <Item>(items: Item[]) => Item;

/** What is really so, and what a crew that never slipped was told. */
interface Truth {
  facts: Facts;
  section?: Section;
  typed: Partial<Details>;
  answers: Map<string, string>;
  orders: Set<string>;
  /** First moves that were given before it was known who he is, or that the crew is short. */
  assumed: Set<string>;
  steps: number;
  phone: Phone;
}

/** What one person has been told, and what he has really put on the rail. */
interface Doings {
  orders: Set<string>;
  rail: Record<string, number[]>;
  /** The messenger has been called in, and not yet sent. */
  isCalledIn?: boolean;
}

function diceFrom(rolls: number[]): Dice {
  let next = 0;
  return (items) => items[(rolls[next++ % rolls.length] ?? 0) % items.length] as (typeof items)[number];
}

/** A question is no order: it is rightly passed over once the Situation screen has answered it. */
function isQuestion(step: Step): boolean {
  const asksOnly = ["asking", "join", "calling"].includes(step.widget) || step.id.includes("-laid-other-");
  return asksOnly || QUESTIONS.includes(step.title) || step.choices.some(({ sets }) => sets.role);
}

function ordersOn(phone: Phone): string[] {
  const { step, facts } = positionIn(phone.incident);
  if (!step || isQuestion(step)) return [];
  const asks = (fact: string) => (when: Facts | Record<string, string[]>) => when[fact]?.includes("");
  // An order about stray detonators is part of the undoing, which a right crew never needs.
  const isUndoing = (when: Record<string, string[]>): boolean =>
    ENDS.some((end) => when[`stray_${end}`]?.includes("yes"));
  const lines = applicable(step.lines, facts).filter(
    ({ folded, when }) =>
      !folded && !isUndoing(when) && !TOPIC_FACTS.some((fact) => when[fact]?.length === 1 && asks(fact)(when)),
  );
  const station = step.rests_on?.includes("help_from") ? ` at the ${facts.help_from}` : "";
  const end = step.sends[0] === "front_by" ? "front" : "rear";
  // Detonators that are already in the right place are not laid again.
  if (step.widget === "walking-out")
    return plannedAt(end, phone.incident, facts).map((metres) => `${end}: ${metres} m`);
  return [`${step.title}${station}`, ...lines.map(({ text }) => text)];
}

/** Time brings news too, such as a held train that fails. Here the truth stands still. */
function fitsTruth({ id, sets }: Choice, facts: Facts): boolean {
  const contradicts = ([name, value]: [string, string]) => {
    const known = name === "accident" && facts.trouble ? (facts.accident ?? "no") : facts[name];
    const isNews = name === "advised" && value === "yes";
    return !isNews && TOPIC_FACTS.includes(name) && known && known !== value;
  };
  const leavesUnlaid = ENDS.some((end) => sets[`${end}_laid`] === "no");
  return id !== NOT_KNOWN && id !== "rolling" && !leavesUnlaid && !Object.entries(sets).some(contradicts);
}

/** Whoever has scanned the writer's code is not offered the writing. News that nobody need go may come by the scan. */
const mayBeScanned = ({ sets, is_rare }: Choice): boolean =>
  Boolean(sets.writing_here || sets.recovered || (is_rare && (sets.needs_engine || sets.staff_has_left)));

async function neverSlipping(dice: Dice, { mostSteps = 200, willScan = false } = {}): Promise<Truth> {
  const phone = await Phone.stopped();
  const typed = {
    ...TYPED,
    train: dice(["101", "101", "202"]),
    engine_km: dice(["7.4", "3.1"]),
    cause: dice(["no-power", "brakes"]),
  };
  const truth: Truth = { facts: {}, typed, answers: new Map(), orders: new Set(), assumed: new Set(), steps: 0, phone };
  for (; phone.step && truth.steps < mostSteps; truth.steps++) {
    const { id, widget } = phone.step;
    const fitting = phone.choices.filter(
      (choice) => fitsTruth(choice, truth.facts) && !(willScan && mayBeScanned(choice)),
    );
    // A breakdown with a full crew has the most steps, so it comes up most.
    const choice = ["trouble", "crew"].includes(id)
      ? dice([...fitting, ...fitting.map(() => fitting[0] as Choice)])
      : dice(fitting);
    if (widget === "sections")
      truth.section = dice([undefined, ...SECTIONS.filter(({ system }) => system === choice.id)]);
    for (const order of ordersOn(phone)) truth.orders.add(order);
    if (choice.sets.began === "" || (choice.sets.role && truth.facts.trouble === "parted"))
      truth.assumed = new Set(truth.orders);
    truth.answers.set(id, choice.id);
    await phone.tap((widget === "sections" && truth.section?.code) || choice.id, typed);
    for (const name of [...TOPIC_FACTS, "role"]) if (phone.facts[name]) truth.facts[name] ??= phone.facts[name];
  }
  return truth;
}

function trueAnswer(phone: Phone, truth: Truth): string {
  const { id, widget, title } = phone.step as Step;
  if (widget === "sections" && truth.section) return truth.section.code;
  // An end that he takes for another's is really his own, so nobody has laid it.
  if (
    id.includes("-laid-other-") &&
    ![...truth.answers.keys()].some((one) => one.endsWith(id.slice(id.indexOf("-laid"))))
  )
    return "no";
  const twins = shipped.steps.filter(
    (step) =>
      step.title === title ||
      step.choices.map((one) => one.label).join() === phone.step?.choices.map((one) => one.label).join(),
  );
  const given = [id, ...twins.map((twin) => twin.id)].map((one) => truth.answers.get(one));
  const isTrue = ({ sets }: Choice) =>
    Object.entries(sets).every(([name, value]) => (truth.facts[name] ?? value) === value);
  const fitting = phone.choices.filter((choice) => fitsTruth(choice, truth.facts));
  const scripted = given.map((one) => fitting.find((choice) => choice.id === one)).find(Boolean);
  return (scripted ?? fitting.find(isTrue) ?? fitting[0] ?? (phone.choices[0] as Choice)).id;
}

async function act(phone: Phone, chosen: string, truth: Truth, doings: Doings): Promise<void> {
  const { step, facts } = positionIn(phone.incident);
  for (const order of ordersOn(phone)) doings.orders.add(order);
  if (["call-in", "come-in"].includes(step?.id ?? "")) doings.isCalledIn = true;
  if (step?.sends.includes("messenger")) doings.isCalledIn = false;
  for (const end of ENDS) {
    const [planned, down] = [plannedAt(end, phone.incident, facts), doings.rail[end] ?? []];
    if (phone.choices.find(({ id }) => id === chosen)?.sets[`${end}_laid`] === "yes")
      doings.rail[end] = together(down, planned);
    if (step?.widget === `stray-${end}` && chosen === "lifted")
      doings.rail[end] = without(down, without(down, planned));
  }
  await phone.tap(chosen, truth.typed);
}

/** Past these, what he has said in error makes some of a right crew's orders needless, such as to call the station. */
function hasNoticed({ step, facts }: Phone, truth: Truth): boolean {
  const { writing_here, nobody_goes } = truth.phone.facts;
  // Whoever has named a station is no longer offered the writing, though Ask for help still writes the advice.
  const isAdvising = step?.phase === "advise" || (step?.widget === "asking" && writing_here === "yes");
  const isToldToStay = step?.widget === "setting-out" && nobody_goes === "yes";
  return step?.phase === "wait" || isToldToStay || (isAdvising && facts.me !== truth.facts.role);
}

/** Stops short of the end, which has no Situation screen. */
async function goOn(phone: Phone, steps: number, truth: Truth, doings: Doings, isMistaken = false): Promise<void> {
  for (let taken = 0; taken < steps && phone.step && !(isMistaken && hasNoticed(phone, truth)); taken++)
    await act(phone, trueAnswer(phone, truth), truth, doings);
  if (!phone.step) await goBack(phone.incident);
}

/** Reads down the Situation screen, and changes each answer that is not the truth. */
async function putRight(phone: Phone, truth: Truth, doings: Doings): Promise<void> {
  if (
    phone.incident.section?.code !== truth.section?.code &&
    (phone.incident.section || phone.facts.system || phone.facts.unsure_system)
  ) {
    await phone.amend(choosingSection(truth.section ?? null));
  }
  // Twice, because one change can bring an earlier answer back.
  for (const topic of [...shipped.topics, ...shipped.topics]) {
    const believed = answerTo(topic, phone.facts);
    const right = answerTo(topic, truth.facts) ?? topic.choices.find(({ id }) => id === NEVER_SAID[topic.id]);
    const hasArrived = topic.id === "advised" && phone.facts.rides && truth.phone.facts.rides;
    if (
      !right ||
      hasArrived ||
      !phone.belief(topic.id) ||
      JSON.stringify(believed?.sets) === JSON.stringify(right.sets)
    )
      continue;
    const options = phone.belief(topic.id)?.options ?? [];
    const option = options.find(
      ({ amendment }) => JSON.stringify(amendment.sets) === JSON.stringify({ ...blankOf(topic), ...right.sets }),
    );
    if (option) await phone.amend(option.amendment);
  }
  const wrong = Object.entries(truth.typed).filter(
    ([name, value]) => ![value, ""].includes(phone.incident.details[name as "train"]),
  );
  if (wrong.length) await phone.amend({ id: "particulars", details: Object.fromEntries(wrong) });
  for (const end of ENDS) {
    if (laidAt(end, phone.incident).join() !== (doings.rail[end] ?? []).join())
      await phone.amend(saying(end, doings.rail[end] ?? []));
  }
}

async function expectRightOrders(phone: Phone, truth: Truth, doings: Doings, dice: Dice): Promise<string[]> {
  const undoing: string[] = [];
  for (let steps = 0; phone.step; steps++) {
    expect(steps, "it never ends").toBeLessThan(200);
    const isUndoing = phone.step.widget.startsWith("stray-");
    if (isUndoing) undoing.push(phone.step.widget);
    else
      expect(
        ordersOn(phone).filter((order) => !truth.orders.has(order)),
        `orders of ${phone.step.id} that a right crew is not given`,
      ).toEqual([]);
    await act(phone, isUndoing ? dice(phone.choices).id : trueAnswer(phone, truth), truth, doings);
  }
  expect(
    [...truth.orders].filter((order) => !doings.orders.has(order) && !truth.assumed.has(order)),
    "orders that he was never given",
  ).toEqual([]);
  const isSent = truth.phone.incident.log.some(({ step }) => stepOf(shipped, step)?.sends.includes("messenger"));
  expect(Boolean(isSent && doings.isCalledIn), "a messenger who is called in and never sent").toBe(false);
  for (const end of ENDS) expect(laidAt(end, phone.incident), `the ${end} detonators`).toEqual(doings.rail[end] ?? []);
  const [advice, right] = [phone, truth.phone].map((one) => one.paper("advice")?.document);
  const essentials = (document = advice) =>
    ["train", "section", "engine_km", "cause", "holds", "help_from"].map((name) => document?.[name]);
  if (right) expect(essentials(advice), "the advice").toEqual(essentials(right));
  const [memo, rightMemo] = [phone, truth.phone].map((one) => ownPaper(one.incident, "memo")?.document);
  if (memo && rightMemo) expect(essentials(memo), "the memo").toEqual(essentials(rightMemo));
  if (right)
    for (const end of ENDS)
      expect(advice?.[`${end}_metres`] ?? [], `the advice's ${end} detonators`).toEqual(doings.rail[end] ?? []);
  return undoing;
}

function check(property: (dice: Dice) => Promise<void>): Promise<void> {
  const rolls = fc.array(fc.nat(5039), { minLength: 97, maxLength: 97 });
  const run = async (rolled: number[]): Promise<void> => {
    forgetEverything();
    await property(diceFrom(rolled));
  };
  return fc.assert(fc.asyncProperty(fc.noBias(rolls), run), {
    seed: 1304,
    numRuns: RUNS,
    endOnFailure: true,
    includeErrorInReport: true,
  });
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

const story = (phone: Phone, truth: Truth): string =>
  `${JSON.stringify(truth.facts)}\nright: ${[...truth.answers].join(" ")}\ngiven: ${phone.incident.log.map(({ step, answer }) => `${step},${answer}`).join(" ")}`;

async function telling<Result>(phone: Phone, truth: Truth, work: Promise<Result>): Promise<Result> {
  return work.catch((error) => {
    throw new Error(`${error.message} ${JSON.stringify(error.actual)}\n${story(phone, truth)}`);
  });
}

test("after any wrong answer is changed, the orders are a right crew's, and the undoing of what was done", async () => {
  const [slips, undone] = [new Set<string>(), new Set<string>()];
  await check(async (dice) => {
    const truth = await neverSlipping(dice);
    const [phone, doings] = [await Phone.stopped(), { orders: new Set<string>(), rail: {} }];
    const forks = truth.phone.incident.log.flatMap(({ step }, index) =>
      (shipped.steps.find(({ id }) => id === step)?.choices.length ?? 0) > 1 ? index : [],
    );
    await goOn(phone, dice(forks), truth, doings);
    const [step, right] = [phone.step as Step, trueAnswer(phone, truth)];
    const offered = [
      ...phone.choices.map(({ id }) => id),
      ...(step.widget === "sections" ? SECTIONS.map(({ code }) => code) : []),
    ];
    const wrong = dice(offered.filter((id) => id !== right));
    if (!wrong) return;
    slips.add(step.id);
    await act(phone, wrong, truth, doings);
    await goOn(phone, dice(upTo(20)), truth, doings, true);

    const entry = believedIn(phone.incident).path.find((one) => one.step === step.id && one.answer === wrong);
    if (truth.facts.role && phone.facts.role && phone.facts.role !== truth.facts.role)
      await changePart(phone.incident, truth.facts.role as string);
    else if (entry && !QUESTIONS.includes(step.title)) await phone.amend(goingBackTo(entry, phone.incident));
    await putRight(phone, truth, doings);
    for (const widget of await telling(phone, truth, expectRightOrders(phone, truth, doings, dice))) undone.add(widget);
  });
  expect([...slips]).toEqual(
    expect.arrayContaining(["trouble", "system", "holds", "direction", "gauge", "crew", "help"]),
  );
  expect([...undone].sort()).toEqual(["stray-front", "stray-rear"]);
});

test("after any other phone is scanned and its wrong answers are changed, the orders are a right crew's", async () => {
  let asked = 0;
  await check(async (dice) => {
    const truth = await neverSlipping(dice, { willScan: true });
    const other = await neverSlipping(dice, { mostSteps: dice(upTo(26)) });
    const code = dice([
      await other.phone.code(),
      ...["advice", "memo", "instruction"].flatMap((kind) => other.phone.paper(kind) ?? []),
    ]);
    const [phone, doings] = [await Phone.stopped(), { orders: new Set<string>(), rail: {} }];
    await goOn(phone, dice(upTo(truth.steps)), truth, doings);

    const before = beliefsOf(phone.incident);
    const differences = differencesFrom(phone.incident, code).map(([id]) => id);
    await phone.scan(code);
    if (differences.length) {
      asked++;
      expect(beliefsOf(phone.incident), "nothing changes before he chooses").toEqual(before);
      await phone.scan(
        code,
        differences.filter(() => dice([true, false])),
      );
    }
    for (const end of ENDS)
      expect(without(doings.rail[end] ?? [], laidAt(end, phone.incident)), "forgotten detonators").toEqual([]);
    await goOn(phone, dice(upTo(8)), truth, doings, true);
    if (truth.facts.role && phone.facts.role && phone.facts.role !== truth.facts.role)
      await changePart(phone.incident, truth.facts.role as string);
    await putRight(phone, truth, doings);
    await telling(phone, truth, expectRightOrders(phone, truth, doings, dice));
  });
  expect(asked).toBeGreaterThan(RUNS / 3);
});

test("going back to any step takes its answer back, and the same answers then give the same orders", async () => {
  await check(async (dice) => {
    const truth = await neverSlipping(dice);
    const [phone, doings] = [await Phone.stopped(), { orders: new Set<string>(), rail: {} }];
    await goOn(phone, dice(upTo(truth.steps)), truth, doings);
    const hasOwnRow = ({ step }: Answer): boolean => {
      const { title, choices } = stepOf(shipped, step) as Step;
      return QUESTIONS.includes(title) || choices.some(({ sets }) => sets.role);
    };
    const entry = dice(believedIn(phone.incident).path.filter((one) => !hasOwnRow(one)));
    if (!entry) return;
    await phone.amend(goingBackTo(entry, phone.incident));
    const since = phone.incident.log.length;
    await telling(phone, truth, expectRightOrders(phone, truth, doings, dice));
    const asked = phone.incident.log.slice(since).map(({ step }) => step);
    expect(asked, story(phone, truth)).toContain(entry.step);
  });
});
