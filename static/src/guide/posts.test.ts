import { expect, test } from "vitest";
import cases from "../../../tests/cases/places.json";
import { asCode } from "../text/typed";
import { readPlace } from "./posts";

test.each(cases)("%s is read as the server reads it", (text, withPosts, without) => {
  const read = [true, false].map((hasPosts) => readPlace(text as string, hasPosts));
  expect(read.map((span) => span && [span.low, span.high])).toEqual([withPosts, without]);
});

test("a train's number loses its unseen joiners", () => {
  expect(asCode("५१८\u200c६१\u200d")).toBe("51861");
});
