// The checklist's conditions, by the vectors that tests/rules/test_shared_vectors.py runs in Python.
import { expect, test } from "vitest";
import checklist from "../../../tests/cases/checklist.json";
import conditions from "../../../tests/cases/conditions.json";
import type { Condition, Facts } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { forgetEverything, Phone } from "../testing/phone";
import { decide, holds } from "./walker";

test.each(conditions)("$name", ({ when, facts, holds: expected }) => {
  expect(holds(when as Condition, facts as Facts)).toBe(expected);
});

test.each(checklist)("$name", async ({ known, decided, steps }) => {
  expect(decide(shipped, known as unknown as Facts)).toMatchObject(decided);
  forgetEverything();
  const [phone, shown] = [await Phone.stopped(), [] as unknown[]];
  await phone.edit((draft) => void Object.assign(draft.known, known));
  while (shown.push(phone.step?.id) < steps.length) await phone.tap(phone.choices[0]?.id ?? "");
  expect(shown).toEqual(steps);
});
