import { expect, test } from "vitest";
import cases from "../../../tests/cases/detonators.json";
import { shipped } from "../pack/shipped";
import { type Place, spotsAt } from "./place";
import { readPlace } from "./posts";

test.each(cases)("$name", ({ rule, gauge, engine_km, rear_km, km_rises, hectometre_posts, ...expected }) => {
  const spans = { front: readPlace(engine_km, hectometre_posts), rear: readPlace(rear_km ?? "", hectometre_posts) };
  const place = { stations: {}, spans, rises: km_rises ?? undefined, mustAsk: false } as Place;
  for (const end of ["front", "rear"] as const) {
    const spots = spotsAt(end, shipped, { rule, gauge, [`protect_${end}`]: "yes" }, place);
    expect(spots.length).toBeGreaterThan(2);
    expect(spots.flatMap(({ km }) => km ?? [])).toEqual(expected[end] ?? []);
  }
});
