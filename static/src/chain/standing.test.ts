import { expect, test } from "vitest";
import cases from "../../../tests/cases/superseding.json";
import { type Code, NO_KEY } from "../code/code";
import type { Doc } from "../code/payload";
import { scanned } from "../kept/outbox";
import { things } from "../kept/things";
import { compared, correctionOf } from "./standing";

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

test("the holder of a relief paper is given the end that he will meet", () => {
  const placed = (engine_km: string, rear_km: string) => ({ kind: "advice", id: "", at: 0, engine_km, rear_km });
  const paper: Doc = { ...placed("3.4", "3.2"), meets: "rear", km_rises: true };
  expect(compared(paper, { km: "2.4", says: placed("2.4", "2.2") })).toEqual({ was: "3.2", km: "2.2" });
  expect(compared(placed("3.4", "3.2"), { km: "2.4", says: placed("2.4", "2.2") })).toEqual({
    was: "3.4",
    km: "2.4",
  });
});
