// What a change brings with it: who must be told, what is undone, and what stays done.
import { beforeEach, expect, test } from "vitest";
import type { Code } from "../code/code";
import type { Answer } from "../device/store";
import { things } from "../kept/things";
import { forgetEverything, Phone, SECTIONS, TYPED } from "../testing/phone";
import { choosingSection, goingBackTo, saying } from "./changing";
import { carriesOutdatedPaper } from "./consequences";
import { laidAt } from "./detonators";
import { askForPaper, changePart } from "./incident";
import { differencesFrom, instead } from "./joining";
import { awaitsCorrection } from "./papers";
import { believedIn } from "./position";

beforeEach(forgetEverything);

const guardAt = async (step: string, ...answers: string[]): Promise<Phone> =>
  (await Phone.stopped()).goTo(step, ...answers, "AIT-KNH", "guard");

test("a man who laid the wrong end is told to come in, and his detonators stay on the plan", async () => {
  const assistant = await (await Phone.stopped()).goTo("join", "AIT-KNH", "homeward", "assistant");
  await assistant.change("direction:outward");
  expect(assistant.incident.mustTell).toContain("come-in");
  expect(laidAt("front", assistant.incident)).toEqual([600, 1200, 1210, 1220]);
});

test("the others are told to call in a man whose end no longer needs him", async () => {
  const guard = await guardAt("help", "homeward");
  await guard.change("direction:outward");
  expect(guard.incident.mustTell).toEqual(expect.arrayContaining(["crew", "call-in"]));
  const shown = [];
  for (; guard.step?.where !== "line"; await guard.tap(guard.choices[0]?.id ?? "")) shown.push(guard.step?.id);
  expect([...shown, guard.step?.title]).toEqual(["leave-van", "going-gradient", "Protect the rear"]);
});

test("a train that asked for help must stay, even once it is said to be only held up", async () => {
  const guard = await guardAt("acknowledge", "must-go");
  await guard.change("trouble:detained");
  expect([guard.incident.helpWasAsked, guard.incident.mustTell]).toEqual([true, expect.arrayContaining(["no-help"])]);
});

test("a messenger whose station is changed is told that he has already set out", async () => {
  const guard = await guardAt("walk", "must-go");
  await guard.change("help:front");
  expect(guard.incident.mustTell).toContain("turn-back");
});

test("an answer that is still true is not asked again", async () => {
  const guard = await guardAt("help", "1");
  await guard.change("direction:homeward");
  expect([guard.facts.helpers, guard.belief("helpers")?.source]).toEqual(["1", expect.stringMatching(/^You said so/)]);
});

test("a Loco Pilot who must go out again secures the engine first, and is sent back to it", async () => {
  const pilot = await Phone.stopped();
  for (const answer of ["disabled", "NRL-JTT", "staff", "loco-pilot", "done", "no-guard"]) await pilot.tap(answer);
  await pilot.goTo("help");
  await pilot.change("holds:ticket");
  const shown = [];
  for (; pilot.step?.id !== "first-to-engine"; await pilot.tap(pilot.choices[0]?.id ?? "")) shown.push(pilot.step?.id);
  expect(shown.slice(-2)).toEqual(["first-leave-engine", "first-lay-front"]);
  expect(pilot.incident.mustTell).toContain("followed");
});

test("another reason for the stop does not ask who he is again", async () => {
  const guard = await guardAt("held", "detained");
  await guard.change("trouble:accident");
  expect(guard.step?.id).toBe("protect");
});

test("he is told when the other phone follows another edition of the railway's rules", async () => {
  const [guard, pilot] = [await guardAt("protect"), await guardAt("protect", "loco-pilot")];
  const code = await guard.code();
  await pilot.scan({ ...code, document: { ...code.document, rules: "00" } });
  expect(pilot.incident.mustTell).toEqual(["other-rules"]);
});

test("a station changed after the memo has gone is news for the messenger, whose memo is then out of date", async () => {
  const answers = ["JTT-WTP", "front", "not-reached"];
  const guard = await (await Phone.stopped()).goTo("waiting-post-rear", ...answers, "guard");
  const assistant = await (await Phone.stopped()).goTo("memo-help", ...answers, "assistant");
  await assistant.scan(guard.paper("memo") as Code);
  expect(carriesOutdatedPaper(assistant.incident)).toBe(false);
  await guard.change("help:rear");
  expect(guard.incident.mustTell).toContain("messenger");
  await guard.goTo("staff-memo", ...answers);
  await assistant.scan(await guard.code(), ["help"]);
  expect(carriesOutdatedPaper(assistant.incident)).toBe(true);
  await assistant.scan(guard.paper("memo") as Code);
  expect(carriesOutdatedPaper(assistant.incident)).toBe(false);
});

test("a change before anything has been done is nobody's news", async () => {
  const guard = await guardAt("protect");
  await guard.change("direction:homeward");
  expect(guard.incident.mustTell).toEqual([]);
});

test("an ordinary scan asks nothing, shows no step again, and says where each answer came from", async () => {
  const guard = await guardAt("acknowledge", "must-go");
  const pilot = await (await Phone.stopped()).goTo("join", "AIT-KNH", "loco-pilot", "cannot");
  await pilot.scan(await guard.code());
  expect([pilot.incident.comparing, pilot.incident.mustTell, pilot.step?.widget]).toEqual([undefined, [], "receive"]);
  expect(pilot.belief("help")?.source).toMatch(/^From the Guard’s phone/);
});

test("an answer that he did not know is not passed on as one", async () => {
  const [unsure, sure] = [await Phone.stopped(), await Phone.stopped()];
  for (const answer of ["disabled", "one-train", "outward", "unknown"]) await unsure.tap(answer);
  for (const answer of ["disabled", "one-train", "outward", "NG"]) await sure.tap(answer);
  expect(differencesFrom(sure.incident, await unsure.code())).toEqual([]);
  expect(differencesFrom(unsure.incident, await sure.code()).map(([id]) => id)).toEqual(["gauge"]);
});

test("another phone is not believed unasked that his own end is laid", async () => {
  const [other, guard] = [await guardAt("help"), await guardAt("first-lay-rear")];
  await guard.scan(await other.code());
  expect([Boolean(guard.incident.comparing), guard.step?.id]).toEqual([true, "first-lay-rear"]);
});

test("a difference that appears only once the blanks are filled is asked too", async () => {
  const guard = await (await Phone.stopped()).goTo("help", "NRL-JTT", "guard");
  await guard.amend(saying("front", [400, 800, 810, 820]));
  const assistant = await Phone.stopped();
  await assistant.edit((draft) => void Object.assign(draft.known, { role: "assistant" }));
  const code = await guard.code();
  await assistant.scan(code);
  expect([assistant.incident.comparing, differencesFrom(assistant.incident, code).map(([id]) => id)]).toEqual([
    code.text,
    ["front"],
  ]);
});

test("more detonators at another man's end are added without a question", async () => {
  const guard = await (await Phone.stopped()).goTo("help", "NRL-JTT", "ticket", "guard");
  const pilot = await (await Phone.stopped()).goTo("join", "NRL-JTT", "ticket", "loco-pilot", "cannot");
  await pilot.scan(await guard.code());
  await guard.amend(saying("rear", [250, 500, 510, 800]));
  await pilot.scan(await guard.code());
  expect(laidAt("rear", pilot.incident)).toEqual([250, 500, 510, 800]);
});

test("the man at the other end is told when his distances change", async () => {
  const guard = await (await Phone.stopped()).goTo("help", "NRL-JTT", "ticket", "guard");
  await guard.change("holds:staff");
  expect(guard.incident.mustTell).toContain("new-distances");
});

test("he is no longer told to put the other phone right once he has taken its answer", async () => {
  const [guard, pilot] = [await guardAt("protect"), await guardAt("protect", "homeward", "loco-pilot")];
  await pilot.scan(await guard.code(), []);
  expect(pilot.incident.mustTell).toContain("his-phone");
  await pilot.scan(await guard.code(), ["direction"]);
  expect(pilot.incident.mustTell).not.toContain("his-phone");
});

test("two corrections in a row are both compared with the advice that was last sent", async () => {
  const guard = await guardAt("acknowledge", "must-go");
  const sent = guard.paper("advice")?.digest;
  for (const engine_km of ["8.4", "9.4"]) await guard.amend({ id: "particulars", details: { engine_km } });
  expect([guard.incident.mustResend, guard.incident.lastSent]).toEqual([true, sent]);
});

test("a messenger is warned when the network says that his paper has been corrected", async () => {
  const guard = await (await Phone.stopped()).goTo("staff-memo", "JTT-WTP", "not-reached", "guard");
  const assistant = await (await Phone.stopped()).goTo("memo-help", "JTT-WTP", "assistant");
  const memo = guard.paper("memo") as Code;
  await assistant.scan(memo);
  things.news = [[memo.digest, { superseded: true }]];
  expect(carriesOutdatedPaper(assistant.incident)).toBe(true);
});

test("one tap ends a comparison", async () => {
  const [guard, pilot] = [await guardAt("protect"), await guardAt("protect", "homeward", "loco-pilot")];
  const code = await guard.code();
  await pilot.scan(code);
  await pilot.scan(code, ["direction"]);
  expect([pilot.incident.comparing, pilot.facts.base_is]).toEqual([undefined, "rear"]);
});

test.each([
  [[], [250, 500, 510]],
  [["front"], [250, 400, 500, 510, 800]],
  [[instead("front")], [400, 800]],
])(
  "where two phones list other detonators, he can keep his own, take the other's, or have both",
  async (taken, laid) => {
    const guard = await (await Phone.stopped()).goTo("help", "NRL-JTT", "ticket", "guard");
    const assistant = await (await Phone.stopped()).goTo("come-in", "NRL-JTT", "ticket", "assistant");
    await guard.amend(saying("front", [250, 500, 510]));
    await assistant.amend(saying("front", [400, 800]));
    await guard.scan(await assistant.code(), taken);
    expect(laidAt("front", guard.incident)).toEqual(laid);
  },
);

test("he is asked when the man who keeps an end lists fewer detonators there", async () => {
  const guard = await (await Phone.stopped()).goTo("help", "NRL-JTT", "ticket", "guard");
  const assistant = await (await Phone.stopped()).goTo("come-in", "NRL-JTT", "ticket", "assistant");
  await guard.amend(saying("front", [250, 400, 500, 510]));
  expect(differencesFrom(guard.incident, await assistant.code()).map(([id]) => id)).toEqual(["front"]);
});

test("an end to which a man was sent is not said to be clear once the plan drops it", async () => {
  const pilot = await (await Phone.stopped()).goTo("call", "AIT-KNH", "homeward", "loco-pilot");
  await pilot.change("direction:outward");
  expect(pilot.belief("front")?.value).toBe("Not known to be laid");
  await pilot.change("front:laid");
  expect(laidAt("front", pilot.incident)).toEqual([600, 1200, 1210, 1220]);
});

test("a failure that becomes an accident has its cause asked again, and its station told again", async () => {
  const guard = await guardAt("wait-out", "reached", "no");
  await guard.change("trouble:accident");
  await guard.goTo("advice", "none", "hurt");
  expect([guard.incident.details.cause, guard.facts.advised, guard.facts.going]).toEqual(["", "", ""]);
});

test("a station that was told before an injury was found has not been told", async () => {
  const guard = await guardAt("wait-out", "accident", "none", "nobody-hurt", "reached", "no");
  await guard.change("hurt:hurt");
  await guard.tap("cannot");
  expect(guard.choices.map(({ id }) => id)).toEqual(["reached", "must-go"]);
});

test("a station that was chosen as the one behind, before it had a name, stays the one behind", async () => {
  const guard = await guardAt("direction");
  await guard.amend({ id: "help:rear", sets: { help_from: "rear" }, isEarly: true });
  await guard.tap("homeward");
  await guard.change("direction:outward");
  expect(guard.belief("help")?.value).toBe("The station behind: AIT");
});

test("a correction on the way to the station leaves the signed instruction standing", async () => {
  const guard = await guardAt("walk", "must-go");
  const signed = guard.paper("instruction")?.digest;
  await guard.amend({ id: "particulars", details: { rear_km: "7.2" } });
  expect([guard.paper("advice")?.document.rear_km, guard.paper("instruction")?.digest]).toEqual(["7.2", signed]);
});

test("a Loco Pilot who has scanned that the front is laid is not told to send anyone there", async () => {
  const assistant = await (await Phone.stopped()).goTo("come-in", "JTT-WTP", "assistant");
  const pilot = await (await Phone.stopped()).goTo("first-send-front", "JTT-WTP", "loco-pilot");
  await pilot.scan(await assistant.code());
  expect(pilot.step?.id).toBe("call");
});

test("detonators that are laid after an advice that reached nobody bring no call to resend it", async () => {
  const guard = await guardAt("protect");
  await guard.amend({ id: "help:rear", sets: { help_from: "rear", advised: "no" }, isEarly: true });
  await guard.write("advice");
  await guard.goTo("confer");
  expect([guard.paper("advice")?.document.rear_metres, guard.incident.mustResend]).toEqual([
    [600, 1200, 1210, 1220],
    undefined,
  ]);
});

const titlesUntil = async (phone: Phone, stepId: string): Promise<string[]> => {
  const titles = [];
  for (; phone.step?.id !== stepId; await phone.tap(phone.choices[0]?.id ?? "")) titles.push(phone.step?.title ?? "");
  return titles;
};

test("whoever said that the Guard goes can say instead that the station has been reached", async () => {
  const pilot = await (await Phone.stopped()).goTo("wait", "AIT-KNH", "loco-pilot", "cannot", "not-reached", "guard");
  await pilot.change("going:told");
  expect([pilot.facts.advised, pilot.facts.going, pilot.step?.id]).toEqual(["yes", "no", "wait"]);
  expect(pilot.belief("going")?.value).toBe("Everyone stays with the train");
});

test("a Guard who wrote a memo while he took himself for the assistant is still asked for the advice", async () => {
  const guard = await (await Phone.stopped()).goTo("brief", "NRL-JTT", "assistant");
  await changePart(guard.incident, "guard");
  await guard.goTo("staff-memo");
  expect(guard.paper("advice")?.document.role).toBe("guard");
});

test.each([
  ["parted", "disabled", "guard"],
  ["disabled", "accident", "loco-pilot"],
])("an advice for %s that is changed to %s is written again with its new cause", async (was, now, part) => {
  const phone = await Phone.stopped();
  await phone.goTo(was === "parted" ? "await-instructions" : "must-go", was, "AIT-KNH", part, "me", "reached");
  await phone.change(`trouble:${now}`);
  while (phone.step?.id !== "must-go") await phone.tap(phone.choices[0]?.id ?? "", { ...TYPED, cause: "brakes" });
  expect(phone.paper("advice")?.document.cause).toBe("brakes");
});

test("going back to the step at which he chose a station asks for the station again", async () => {
  const pilot = await (await Phone.stopped()).goTo("must-go", "AIT-KNH", "loco-pilot", "cannot");
  const chosen = believedIn(pilot.incident).path.find(({ step }) => step === "join") as Answer;
  await pilot.amend(goingBackTo(chosen, pilot.incident));
  expect([pilot.step?.id, pilot.facts.help_from]).toEqual(["join", undefined]);
});

test("a Loco Pilot who said that he writes the advice still does after he changes its station", async () => {
  const pilot = await (await Phone.stopped()).goTo("advice", "NRL-JTT", "loco-pilot", "cannot", "me");
  await pilot.change("help:front");
  expect(pilot.step?.id).toBe("advice");
});

test("a messenger who lays his end again is called in again, and can say then that the staff has left", async () => {
  const assistant = await (await Phone.stopped()).goTo("set-out", "NRL-JTT", "staff", "assistant");
  await assistant.change("holds:ticket");
  expect(await titlesUntil(assistant, "set-out")).toContain("Come in when you are called");
});

test("an end that a Loco Pilot laid himself still gets its man after he has corrected what lies there", async () => {
  const pilot = await Phone.stopped();
  for (const answer of ["disabled", "NRL-JTT", "staff", "loco-pilot", "done", "no-assistant"]) await pilot.tap(answer);
  await pilot.goTo("join", "cannot");
  await pilot.amend(saying("front", laidAt("front", pilot.incident)));
  await pilot.change("crew:full");
  expect(await titlesUntil(pilot, "join")).toContain("Have the front protected");
});

test.each([
  ["the cause", (phone: Phone) => phone.change("trouble:accident")],
  ["the station", (phone: Phone) => phone.amend(choosingSection(SECTIONS[2] ?? null, "WTP"))],
])("papers that wait for %s before they are corrected are not passed on meanwhile", async (_what, change) => {
  const guard = await (await Phone.stopped()).goTo("wait-out", "ONR-KXT", "guard");
  await guard.amend({ id: "towards", details: { to: "KXT" } });
  const standing = () => ["advice", "memo"].map((kind) => awaitsCorrection(guard.paper(kind) as Code));
  expect(standing()).toEqual([false, false]);
  await change(guard);
  expect(standing()).toEqual([true, true]);
  await guard.goTo("wait-out");
  expect(standing()).toEqual([false, false]);
});

test("a correction that is typed but not yet issued outlasts another change", async () => {
  const guard = await guardAt("walk", "must-go");
  await guard.edit((draft) => {
    draft.correcting = { details: { ...draft.details, engine_km: "9.1" }, section: draft.section };
  });
  await guard.change("help:front");
  expect(guard.incident.correcting?.details.engine_km).toBe("9.1");
  await askForPaper(guard.incident, "advice");
  expect([guard.incident.correcting, guard.paper("advice")?.document.engine_km]).toEqual([undefined, "9.1"]);
});

test.each([
  ["loco-pilot", "wait", "Send the assistant to {help_station}"],
  ["assistant", "carry-staff", "Before you set out"],
])("once the messenger must lay his end again, the %s sees him off again", async (part, step, title) => {
  const phone = await (await Phone.stopped()).goTo(step, "JTT-WTP", "staff", part);
  await phone.amend({ id: "gauge:NG", sets: { gauge: "NG" } });
  expect(phone.incident.mustTell).toContain(part === "assistant" ? "turn-back" : "messenger");
  expect(await titlesUntil(phone, step)).toContain(title);
});

test.each(["loco-pilot", "assistant"])("the %s is told to get word to a Guard who need not have gone", async (part) => {
  const phone = await Phone.stopped();
  await phone.goTo(part === "assistant" ? "wait-out" : "wait", "AIT-KNH", part, "cannot", "not-reached", "guard");
  await phone.change("going:told");
  expect(phone.incident.mustTell).toContain("messenger");
});

test("a Guard who only changes his station is not told to say that he is no longer going", async () => {
  const guard = await guardAt("walk", "must-go");
  await guard.change("help:front");
  expect(guard.incident.mustTell).not.toContain("instruction");
  await guard.change("trouble:detained");
  expect(guard.incident.mustTell).toContain("instruction");
});

test("handing the phone to another of the crew does not make him the advice's writer", async () => {
  const phone = await (await Phone.stopped()).goTo("wait-out", "NRL-JTT", "guard");
  const advice = phone.paper("advice");
  await changePart(phone.incident, "loco-pilot");
  await phone.goTo("wait");
  expect(phone.paper("advice")?.document.role).toBe(advice?.document.role);
});

test("a memo that gave the wrong authority is handed over again", async () => {
  const guard = await (await Phone.stopped()).goTo("wait-out", "JTT-WTP", "staff", "guard");
  await guard.change("holds:ticket");
  expect(await titlesUntil(guard, "wait-out")).toContain("Give the assistant this memo");
});

test("a memo is handed over again for another station, though that one too is behind the train", async () => {
  const guard = await (await Phone.stopped()).goTo("help", "NRL-JTT", "staff", "guard");
  await guard.amend({ id: "towards", details: { to: "JTT" }, isEarly: true });
  await guard.goTo("wait-out", "rear", "not-reached");
  await guard.amend({ id: "towards", details: { to: "NRL" } });
  await guard.change("help:rear");
  expect(await titlesUntil(guard, "wait-out")).toContain("Give the assistant this memo");
});

test("nobody is offered to lift old detonators while he does not know that the new ones are laid", async () => {
  const assistant = await (await Phone.stopped()).goTo("come-in", "NRL-JTT", "staff", "assistant");
  await assistant.amend(saying("rear", [400, 800, 810, 820]));
  await assistant.change("holds:ticket");
  const titles = await titlesUntil(assistant, "set-out");
  expect(titles).toContain("Extra detonators lie ahead of the train");
  expect(titles).not.toContain("Extra detonators lie behind the train");
});

test.each([
  [
    "he does not go after all",
    async (guard: Phone) => {
      await guard.change("advised:reached");
      await guard.tap("no");
    },
  ],
  ["it has the wrong train", (guard: Phone) => guard.amend({ id: "particulars", details: { train: "103" } })],
])("an instruction that is not written again is out of date if %s", async (_when, change) => {
  const guard = await guardAt("walk", "must-go");
  expect(awaitsCorrection(guard.paper("instruction") as Code)).toBe(false);
  await change(guard);
  expect(awaitsCorrection(guard.paper("instruction") as Code)).toBe(true);
});
