import { expect, test } from "vitest";
import cases from "../../../tests/cases/approach.json";
import { approach } from "./approach";

test.each(cases)("$name", ({ says, met }) => {
  expect(approach(says)).toEqual(met);
});
