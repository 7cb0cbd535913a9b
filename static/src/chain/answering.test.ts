import { expect, test } from "vitest";
import cases from "../../../tests/cases/acknowledgements.json";
import { type Code, NO_KEY } from "../code/code";
import { things } from "../kept/things";
import { whyNotHis } from "./answering";

const REFUSALS: Record<string, RegExp> = {
  "wrong-train": /^This paper is for 101, not/,
  "wrong-person": /^It is for the .* to acknowledge/,
  "own-paper": /cannot acknowledge his own/,
  "no-name": /gives no name/,
};

test.each(cases)("$name", ({ writer, paper, signer, says, answer }) => {
  const people = [writer, signer].flatMap((one) => one ?? []);
  const valid = { station: null, jwk: {}, valid_from: 0, valid_until: null };
  things.trust = { time: 0, keys: people.map(({ kid, role, person }) => ({ kid, role, name: person, ...valid })) };
  const order = { digest: "order", kid: writer?.kid ?? NO_KEY, document: paper } as unknown as Code;
  const reply = { kid: signer?.kid ?? NO_KEY, document: { about: "order", method: "own-phone", ...says } };
  expect(whyNotHis(reply as unknown as Code, order) ?? "").toMatch(REFUSALS[answer] ?? /^$/);
});
