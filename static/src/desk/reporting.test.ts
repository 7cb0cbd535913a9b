import { expect, test } from "vitest";
import { asManyAsFit } from "./reporting";

test("a report is cut to what the server takes, counting bytes and not letters", () => {
  const entries = Array.from({ length: 250 }, (_, number) => ({
    text: `${number} ${"गाड़ी".repeat(400)}`,
    signature: "",
  }));
  const sent = asManyAsFit(entries);
  const bytes = new TextEncoder().encode(JSON.stringify(sent)).length;
  expect([bytes > 800_000, bytes < 1_000_000]).toEqual([true, true]);
  expect(sent).toEqual(entries.slice(0, sent.length));
});
