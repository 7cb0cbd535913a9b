import { expect, test } from "vitest";
import cases from "../../../tests/cases/superseding.json";
import { type Code, NO_KEY } from "../code/code";
import { scanned } from "../kept/outbox";
import { things } from "../kept/things";
import { correctionOf } from "./standing";

const roles = ["guard", "loco-pilot", "assistant", "admin"];
things.trust = {
  time: 0,
  keys: roles.map((role) => ({ kid: role, role, station: null, jwk: {}, valid_from: 0, valid_until: null })),
};

test.each(cases)("$name", ({ papers, superseded }) => {
  const held = Object.entries(papers).map(([digest, { by, ...says }]) => {
    const code = { digest, kid: by ?? NO_KEY, document: { incident: "this", train: "101", ...says } } as Code;
    return { ...code, origin: scanned(code, by ? "genuine" : "unsigned").origin };
  });
  const gone = held.filter((paper) => correctionOf(paper.digest, paper, held));
  expect(gone.map(({ digest }) => digest).sort()).toEqual(superseded);
});
