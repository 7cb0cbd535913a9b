// A whole crew works one breakdown twice, with a difference that should not matter. All that they can see must agree.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import type { Code } from "../code/code";
import type { Things } from "../device/store";
import { things } from "../kept/things";
import { incidents } from "../kept/work";
import type { End, Section } from "../pack/shapes";
import { partsOf } from "../screens/step-widgets";
import { forgetEverything, Phone, SECTIONS } from "../testing/phone";
import { callsIn, wordsIn } from "../testing/text";
import { briefing } from "../widgets/journey";
import { planInWords } from "../widgets/plan";
import { choosingSection } from "./changing";
import { carriedBy } from "./documents";
import { answer, latest, start } from "./incident";
import { differencesFrom, instead } from "./joining";
import { ENDS, placeOf } from "./place";
import { positionIn } from "./position";
import { smsOf } from "./sms";

vi.mock("../device/waiting", () => ({ afterPaint: async () => undefined, pause: async () => undefined }));
vi.mock("../device/store", async (real) => ({
  ...(await real<object>()),
  database: () => new Promise(() => undefined),
  writeThings: async () => undefined,
}));

const RUNS = Number(process.env.RUNS ?? 100) / 10;
const PARTS = ["guard", "loco-pilot", "assistant"];
const AT_REST = ["wait", "wait-out", "ride"];

/** What the crew says. A slip is one of these, wrong. */
interface Story {
  section: Section;
  /** The stations that the train was going to, and that help is asked from. */
  to: string;
  asked: string;
  holds: string;
  km: number;
  rises: boolean;
  train: string;
  cause: string;
  hurt: string;
  isReached: boolean;
}

const codesOf = ({ ends }: Section): string[] => ends.map(({ code }) => code);
const otherThan = <Item>(one: Item, all: Item[]): Item => all.find((item) => item !== one) as Item;

function storyFrom(section: Section, [way, help, hold, cause, hurt, reached]: number[]): Story {
  const pick = <Item>(items: Item[], roll = 0): Item => items[roll % items.length] as Item;
  const to = pick(codesOf(section), way);
  return {
    section,
    to,
    asked: section.system === "one-train" ? section.ends[0].code : pick(codesOf(section), help),
    holds: section.system === "pilot-guard" ? "pilot-ticket" : pick(["staff", "ticket"], hold),
    km: 7.4,
    rises: to === section.ends[1].code,
    train: "101",
    cause: pick(["no-power", "derailed"], cause),
    // Only an accident asks about injuries.
    hurt: cause && cause % 2 ? pick(["hurt", "nobody-hurt"], hurt) : "nobody-hurt",
    isReached: section.system !== "one-train" && pick([true, false], reached),
  };
}

const typedIn = ({ train, km, rises, cause }: Story) => ({
  train,
  engine_km: km.toFixed(1),
  rear_km: (rises ? km - 0.3 : km + 0.3).toFixed(1),
  cause,
});

/** One man, with every call that his phone has told him to make. */
class Man {
  calls = new Set<string>();

  constructor(
    readonly part: string,
    readonly phone: Phone,
  ) {}

  endOf(station: string): End | undefined {
    return ENDS.find((end) => placeOf(this.phone.incident, this.phone.facts).stations[end]?.code === station);
  }

  /** He gives the direction only if the phone asks for it. */
  async sayTheWay({ to, section }: Story): Promise<void> {
    if (section.system !== "one-train" && !this.phone.incident.details.to)
      await this.phone.amend({ id: "towards", details: { to }, isEarly: true });
  }

  private async answerOnce(story: Story): Promise<void> {
    const { phone } = this;
    const { step, facts } = positionIn(phone.incident);
    if (!step) throw new Error("the procedure has ended");
    if (facts.began) await this.sayTheWay(story);
    const isOutward = story.to === story.section.ends[1].code;
    const told = story.isReached && this.part === "guard" ? "reached" : "not-reached";
    const wanted = [
      ...["disabled", story.holds, isOutward ? "outward" : "homeward", "full", this.part, "0", "easy", "none"],
      ...[story.hurt, story.cause, this.endOf(story.asked), "must-go", "lifted", "cannot", "signed"],
      this.part === "guard" ? told : story.isReached ? "reached" : told,
    ];
    const offered = phone.choices.map(({ id }) => id);
    const chosen = step.widget === "sections" ? story.section.code : wanted.find((id) => id && offered.includes(id));
    if (step.widget === "emergency")
      this.calls.add(`${facts.hurt}: ${callsIn(Object.values(partsOf(phone.incident, facts, step))).slice(0, 2)}`);
    if (chosen === "reached" && step.id === "advice") this.calls.add(`told ${story.asked}`);
    await phone.tap(chosen ?? (offered[0] as string), typedIn(story));
  }

  async goOn(story: Story, stopsAt = (_phone: Phone): unknown => false): Promise<void> {
    for (let steps = 0; !AT_REST.includes(this.phone.step?.id ?? "") && !stopsAt(this.phone); steps++) {
      expect(steps, `the ${this.part} goes round in circles at ${this.phone.step?.id}`).toBeLessThan(80);
      await this.answerOnce(story);
    }
  }

  /** He takes the other man's word wherever they differ. */
  async scan(code: Code): Promise<void> {
    const taken: string[] = [];
    for (let more = differencesFrom(this.phone.incident, code); more.length > taken.length; ) {
      taken.splice(0, taken.length, ...more.map(([id, { replacing }]) => (replacing ? instead(id) : id)));
      more = differencesFrom(this.phone.incident, code, taken);
    }
    await this.phone.scan(code, taken);
  }
}

type Crew = [guard: Man, ...others: Man[]];

async function crewWith(kept: (part: string) => Promise<Things> | Things = () => ({})): Promise<Crew> {
  const crew = [];
  for (const part of PARTS) crew.push(new Man(part, await Phone.stopped(await kept(part))));
  return crew as Crew;
}

const needsTheAdvice = ({ step }: Phone): boolean => ["join", "memo-help", "memo"].includes(step?.id ?? "");

async function handOn([guard, ...others]: Crew, story: Story): Promise<void> {
  for (const man of others) {
    await man.goOn(story, needsTheAdvice);
    await man.scan(guard.phone.paper("memo") ?? (guard.phone.paper("advice") as Code));
    await man.scan(await guard.phone.code());
    await man.goOn(story);
  }
}

async function worked(story: Story, crew?: Crew): Promise<Crew> {
  const working = crew ?? (await crewWith());
  await working[0].goOn(story);
  await handOn(working, story);
  const goes = story.section.system === "one-train" ? "guard" : "assistant";
  expect(
    working.filter(({ phone }) => phone.step?.id === "ride").map(({ part }) => part),
    "who rides back",
  ).toEqual([goes]);
  return working;
}

const ABOUT_THE_PAPER = ["id", "at", "seq", "incident", "stopped_at", "situation", "replaces", "was_km", "rests_on"];

function seenBy({ phone }: Man): Record<string, unknown> {
  const { incident, facts } = phone;
  const paper = carriedBy(incident);
  const says = Object.entries(paper?.document ?? {}).filter(([name]) => !ABOUT_THE_PAPER.includes(name));
  const { replaces: _earlier, ...afresh } = paper?.document ?? {};
  return {
    part: facts.me,
    step: phone.step?.id,
    plan: planInWords(incident, facts),
    briefing: facts.part === "goes" && wordsIn(briefing(incident, facts)),
    paper: Object.fromEntries(says),
    sms: paper && smsOf({ ...paper, document: afresh } as Code, incident.section).replace(/#.*/, ""),
    advised: facts.advised,
  };
}

function expectTwins(right: Crew, twin: Crew): void {
  right.forEach((man, at) => {
    const other = twin[at] as Man;
    expect(seenBy(other), `what the ${man.part} sees`).toEqual(seenBy(man));
    expect([...other.calls], `the calls that the ${man.part} was told to make`).toEqual(
      expect.arrayContaining([...man.calls]),
    );
  });
}

function forAnyStory(property: (story: Story, isLate: boolean) => Promise<void>, sections = SECTIONS): Promise<void> {
  const rolls = fc.noBias(fc.array(fc.nat(11), { minLength: 6, maxLength: 6 }));
  const run = async (section: Section, rolled: number[], isLate: boolean): Promise<void> => {
    forgetEverything();
    await property(storyFrom(section, rolled), isLate);
  };
  const settings = { seed: 1210, numRuns: RUNS, endOnFailure: true, includeErrorInReport: true };
  return fc.assert(fc.asyncProperty(fc.constantFrom(...sections), rolls, fc.boolean(), run), settings);
}

const STAFF_LINES = SECTIONS.filter(({ system }) => system === "staff-ticket");
const retyped = (guard: Man, story: Story): Promise<void> =>
  guard.phone.amend({ id: "particulars", details: typedIn(story) });

/** How the story is told wrongly, how the Guard puts it right, and the lines on which it can happen. */
const SLIPS: Record<
  string,
  [(story: Story) => Partial<Story>, (guard: Man, story: Story) => Promise<unknown>, Section[]?]
> = {
  km: [() => ({ km: 3.1 }), retyped],
  train: [() => ({ train: "110" }), retyped],
  cause: [({ cause }) => ({ cause: otherThan(cause, ["no-power", "derailed"]) }), retyped],
  injury: [
    ({ hurt }) => ({ hurt: otherThan(hurt, ["hurt", "nobody-hurt"]) }),
    async ({ phone }, { hurt }) => phone.belief("hurt") && phone.change(`hurt:${hurt}`),
  ],
  direction: [
    ({ to, section }) => ({ to: otherThan(to, codesOf(section)) }),
    ({ phone }, { to, section }) =>
      section.system === "one-train"
        ? phone.change(`direction:${to === section.ends[1].code ? "outward" : "homeward"}`)
        : phone.amend({ id: "towards", details: { to } }),
  ],
  section: [
    (story) => {
      const section = otherThan(story.section, STAFF_LINES);
      // Jumapatti is in both sections. The other station is not.
      const same = (station: string): string => (station === "JTT" ? station : otherThan("JTT", codesOf(section)));
      return { section, to: same(story.to), asked: same(story.asked) };
    },
    ({ phone }, { section, to }) => phone.amend(choosingSection(section, to)),
    STAFF_LINES,
  ],
  station: [
    ({ asked, section }) => ({ asked: otherThan(asked, codesOf(section)) }),
    (guard, { asked }) => guard.phone.change(`help:${guard.endOf(asked)}`),
    STAFF_LINES,
  ],
  authority: [
    ({ holds }) => ({ holds: otherThan(holds, ["staff", "ticket"]) }),
    ({ phone }, { holds }) => phone.change(`holds:${holds}`),
    STAFF_LINES,
  ],
};

test.each(Object.entries(SLIPS))(
  "a wrong %s leaves nothing behind, whether or not its paper had been handed on",
  (_name, [slip, putRight, sections]) =>
    forAnyStory(async (story, isLate) => {
      const [right, twin, mistaken] = [await worked(story), await crewWith(), { ...story, ...slip(story) }];
      const [guard] = twin;
      await guard.goOn(mistaken, ({ facts }) => !isLate && facts.advised);
      if (isLate) await handOn(twin, mistaken);
      await putRight(guard, story);
      const hasToldAnother = guard.calls.has(`told ${mistaken.asked}`) && mistaken.asked !== story.asked;
      expect((guard.phone.incident.mustTell ?? []).includes("other-station"), "word for the station first asked").toBe(
        hasToldAnother,
      );
      expectTwins(right, await worked(story, twin));
    }, sections),
);

test("a messenger who takes a correction, but still carries the old paper, is given the nearer place first", () =>
  forAnyStory(async (story, isNearer) => {
    const [guard, , assistant] = (await worked(story)) as [Man, Man, Man];
    const isComingUp = story.asked === story.section.ends[0].code;
    const corrected = { ...story, km: isNearer === isComingUp ? 5.4 : 9.4 };
    await retyped(guard, corrected);
    await assistant.scan(await guard.phone.code());
    const [old, now] = [story, corrected].map(
      (one) => typedIn(one)[story.asked === story.to ? "engine_km" : "rear_km"],
    );
    const words = wordsIn(briefing(assistant.phone.incident, assistant.phone.facts));
    expect(words).toContain(`Stop short of km ${isNearer ? now : old}`);
    expect(words).toContain(isNearer ? old : now);
  }, STAFF_LINES));

async function afterADrillAs(role: string): Promise<Things> {
  things.lastPart = undefined;
  await start(() => undefined, { situation: { role }, replies: [] });
  await answer(latest(true) as NonNullable<ReturnType<typeof latest>>, "disabled");
  return { lastPart: things.lastPart };
}

test("a drill in another part, and a restart, change nothing", () =>
  forAnyStory(async (story) => {
    const [right, twin] = [await worked(story), await crewWith((part) => afterADrillAs(otherThan(part, PARTS)))];
    await twin[0].goOn(story, ({ facts }) => facts.advised);
    for (const [id, incident] of incidents) incidents.set(id, JSON.parse(JSON.stringify(incident)));
    expectTwins(right, await worked(story, twin));
  }));

test("a duty that was saved for the outward trip changes nothing on the way back", () =>
  forAnyStory(async (story) => {
    const { section, to, train } = story;
    const duty = {
      section: section.code,
      to: otherThan(to, codesOf(section)),
      train,
      crew: "full",
      savedAt: Date.now() / 1000,
    };
    const right = await worked(story);
    expectTwins(right, await worked(story, await crewWith((role) => ({ duty: { ...duty, role } }))));
  }));

test("asking for help before the train is protected ends in the same place", () =>
  forAnyStory(async (story) => {
    const [right, twin] = [await worked(story), await crewWith()];
    const [guard] = twin;
    await guard.goOn(story, ({ facts }) => facts.me);
    await guard.sayTheWay(story);
    await guard.phone.amend({ id: "help", sets: { help_from: guard.endOf(story.asked) as End }, isEarly: true });
    await guard.phone.write("advice", typedIn(story));
    expect([guard.phone.paper("advice")?.document.engine_km, guard.phone.step?.phase]).toEqual(["7.4", "protect"]);
    expectTwins(right, await worked(story, twin));
  }));

test("an assistant who scans nothing types the place, carries a memo of his own, and rides back to the same km", () =>
  forAnyStory(async (story) => {
    const [right, [, , typing]] = [await worked(story), (await crewWith()) as [Man, Man, Man]];
    await typing.goOn(story);
    const [scanned, typed] = [right[2] as Man, typing].map(({ phone }) => {
      const { train, section, to, engine_km, rear_km, cause, hurt, help_from } = carriedBy(phone.incident)
        ?.document ?? { kind: "" };
      const lead = /Stop short of km \S+/.exec(wordsIn(briefing(phone.incident, phone.facts)))?.[0];
      return [phone.step?.id, lead, train, section, to, engine_km, rear_km, cause, hurt, help_from];
    });
    expect(typed).toEqual(scanned);
  }, STAFF_LINES));

test("a paper that has since been corrected changes nothing when it is scanned late", () =>
  forAnyStory(async (story, isByCode) => {
    const [right, twin] = [await worked(story), await crewWith()];
    const [guard, ...others] = twin;
    await guard.goOn({ ...story, km: 3.1 });
    const old = [guard.phone.paper("memo") ?? guard.phone.paper("advice"), await guard.phone.code()] as Code[];
    await retyped(guard, story);
    await worked(story, twin);
    for (const man of others) await man.scan(old[Number(isByCode)] as Code);
    expectTwins(right, twin);
  }));

test("it does not matter who scans whom first", () =>
  forAnyStory(async (story) => {
    const [right, twin] = [await worked(story), await crewWith()];
    const [guard, pilot, assistant] = twin as [Man, Man, Man];
    await pilot.goOn(story, needsTheAdvice);
    await guard.scan(await pilot.phone.code());
    await guard.goOn(story);
    await pilot.scan(await guard.phone.code());
    await assistant.goOn(story, needsTheAdvice);
    await assistant.scan(await pilot.phone.code());
    expectTwins(right, await worked(story, twin));
  }));
