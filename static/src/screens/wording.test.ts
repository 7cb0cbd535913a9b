// What a screen says must agree with what he has already said and done.
import { beforeEach, expect, test, vi } from "vitest";
import type { Code } from "../code/code";
import { saying } from "../guide/changing";
import { carriedBy } from "../guide/documents";
import { differencesFrom } from "../guide/joining";
import { positionIn } from "../guide/position";
import type { Step } from "../pack/shapes";
import { forgetEverything, Phone } from "../testing/phone";
import { textOf, wordsIn } from "../testing/text";
import { briefing } from "../widgets/journey";
import { paperInBrief } from "../widgets/paper-in-brief";
import { planAtAGlance, remainingDetonators } from "../widgets/plan";
import { askForHelpScreen } from "./ask-for-help";
import { tabs } from "./frame";
import { incidentPapersScreen } from "./incident-papers";
import { situationScreen } from "./situation";
import { stepInWords } from "./step";
import { partsOf } from "./step-widgets";

// The text of a view cannot look inside this directive.
vi.mock("lit-html/directives/keyed.js", () => ({ keyed: (_key: unknown, view: unknown) => view }));
beforeEach(forgetEverything);

const at = async (part: string, step: string, ...answers: string[]): Promise<Phone> =>
  (await Phone.stopped()).goTo(step, ...answers, "AIT-KNH", part);
const orders = ({ incident, step }: Phone): string => stepInWords(incident, step as Step, positionIn(incident).facts);
const toSay = (phone: Phone): string => wordsIn(paperInBrief(phone.paper("advice") as Code, { withQr: false }));

test("once the station has been told, only the digital copy is called unsent, and he is not told to send it", async () => {
  const guard = await at("guard", "wait-out", "reached", "no");
  const waiting = partsOf(guard.incident, guard.facts, guard.step as Step);
  expect(wordsIn(waiting.between)).toContain("Digital copy not sent");
  expect(wordsIn(askForHelpScreen(guard.incident))).toContain("Digital copy not sent");
  expect(wordsIn(askForHelpScreen(guard.incident))).not.toContain("by the quickest means");
});

test("what he reads out has all that a call needs, so a correction reads differently", async () => {
  const guard = await (await Phone.stopped()).goTo("help", "NRL-JTT", "staff", "guard");
  await guard.amend({ id: "towards", details: { to: "JTT" }, isEarly: true });
  await guard.tap("front");
  await guard.write("advice");
  for (const words of [
    "NRL – JTT",
    "Towards JTT",
    "Help is asked from JTT",
    "engine is wanted",
    "Rear detonators: 400",
  ])
    expect(toSay(guard)).toContain(words);
  expect(toSay(guard)).not.toContain("Front detonators");
  await guard.amend(saying("front", [400, 800, 810, 820]));
  expect(toSay(guard)).toContain("Front detonators: 400 · 800 · 810 · 820");
});

test.each(["line-blocked", "fire"])("no engine is asked for where the cause, %s, may need none", async (cause) => {
  const guard = await at("guard", "advice");
  await guard.write("advice", { train: "101", engine_km: "7.4", cause });
  expect(toSay(guard)).toContain("Help is asked from AIT");
  expect(toSay(guard)).not.toContain("engine is wanted");
});

test("a Loco Pilot who rings the station is told to tell the others, and not that the advice has yet to go", async () => {
  const pilot = await at("loco-pilot", "call");
  expect(orders(pilot)).toContain("tell the rest of the crew");
  expect(wordsIn(askForHelpScreen(pilot.incident))).toContain("tell the rest of the crew");
  await pilot.tap("reached");
  expect(wordsIn(situationScreen(pilot.incident))).not.toContain("The Guard sends the advice");
});

test("detonators of which a phone has no word are given as planned, with whom to ask", async () => {
  const pilot = await at("loco-pilot", "hand-back");
  expect(wordsIn(remainingDetonators(pilot.incident, pilot.facts))).toMatch(/Ask whoever went out.*1,200.*1,220/);
});

test("a written instruction settles on both phones that its writer goes", async () => {
  const guard = await at("guard", "must-go", "reached");
  await guard.write("instruction");
  expect([guard.facts.going, guard.step?.id]).toEqual(["yes", "acknowledge"]);
  await guard.goTo("set-out", "cannot");
  expect(wordsIn(partsOf(guard.incident, guard.facts, guard.step as Step).above)).toContain("says that you go. Change");
  const pilot = await at("loco-pilot", "join");
  await pilot.scan(guard.paper("instruction") as Code, []);
  expect(pilot.step?.id).toBe("receive-instruction");
});

test("the tab counts the unsent papers that it lists, and not those that they replaced", async () => {
  const guard = await at("guard", "acknowledge", "must-go");
  await guard.amend({ id: "particulars", details: { engine_km: "6.4" } });
  const listed = textOf(incidentPapersScreen(guard.incident)).match(/not sent/gi);
  expect([listed?.length, textOf(tabs(guard.incident, "")).match(/Unsent: (\d+)/)?.[1]]).toEqual([2, "2"]);
});

test("a train at a blocked line is not asked whether its engine works again", async () => {
  const guard = await at("guard", "advice");
  await guard.write("advice", { train: "101", engine_km: "7.4", cause: "line-blocked" });
  await guard.goTo("must-go", "reached", "yes");
  await guard.goTo("wait-out", "no");
  expect(guard.choices.map(({ id }) => id)).toEqual(["help", "instructed"]);
});

test("an injury can be reported with any failure, and leads the advice, the calls and the briefing", async () => {
  const guard = await at("guard", "acknowledge", "must-go");
  expect(wordsIn(askForHelpScreen(guard.incident))).toContain("Is anyone hurt?");
  await guard.amend({ id: "hurt:hurt", sets: { hurt: "hurt" }, isEarly: true });
  expect(orders(guard)).toContain("Call Control and 112 now");
  await guard.tap("done");
  expect(toSay(guard)).toContain("Someone is hurt");
  expect(wordsIn(briefing(guard.incident, guard.facts))).toContain("Someone is hurt");
});

test("saying who he is, after the advice is written, corrects nothing", async () => {
  const guard = await (await Phone.stopped()).goTo("plan", "AIT-KNH");
  await guard.amend({ id: "help", sets: { help_from: "rear" }, isEarly: true });
  await guard.write("advice");
  const written = guard.paper("advice")?.digest;
  await guard.tap("guard");
  expect([guard.paper("advice")?.digest, guard.incident.mustResend]).toEqual([written, undefined]);
});

test("a phone that is not the writer's is not told that the advice has yet to be written", async () => {
  const pilot = await at("loco-pilot", "join");
  expect(wordsIn(incidentPapersScreen(pilot.incident))).not.toContain("Not written yet");
});

test("the plan and the hand-back give the distances on an adjacent line", async () => {
  const { incident, facts } = await at("guard", "advice");
  const fouled = { ...facts, gauge: "NG", protects_beside: "yes" };
  for (const view of [planAtAGlance, remainingDetonators])
    expect(wordsIn(view(incident, fouled))).toMatch(/adjacent line.{1,3}600 · 1,200 · 1,210 · 1,220/);
});

test("two phones that differ about the direction are not asked which of them is behind", async () => {
  const going = async (to: string, help: string): Promise<Phone> => {
    const phone = await (await Phone.stopped()).goTo("help", "NRL-JTT", "staff", "guard");
    await phone.amend({ id: "towards", details: { to }, isEarly: true });
    await phone.tap(help);
    return phone;
  };
  const [mine, his] = [await going("JTT", "front"), await going("NRL", "rear")];
  expect(differencesFrom(mine.incident, await his.code()).map(([id]) => id)).toEqual(["towards"]);
});

test("a paper that is older than the last word from its writer changes nothing", async () => {
  const [guard, pilot] = [await at("guard", "acknowledge", "must-go"), await at("loco-pilot", "join")];
  const old = guard.paper("advice") as Code;
  await guard.amend({ id: "particulars", details: { engine_km: "6.4" } });
  await pilot.scan(guard.paper("advice") as Code, []);
  await pilot.scan(old, ["engine_km"]);
  expect([pilot.incident.details.engine_km, carriedBy(pilot.incident)?.document.engine_km]).toEqual(["6.4", "6.4"]);
});
