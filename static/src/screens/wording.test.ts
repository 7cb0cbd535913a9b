// What a screen says must agree with what he has already said and done.
import { beforeEach, expect, test, vi } from "vitest";
import type { Code } from "../code/code";
import { saying } from "../guide/changing";
import { positionIn } from "../guide/position";
import type { Step } from "../pack/shapes";
import { forgetEverything, Phone } from "../testing/phone";
import { textOf, wordsIn } from "../testing/text";
import { paperInBrief } from "../widgets/paper-in-brief";
import { remainingDetonators } from "../widgets/plan";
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
