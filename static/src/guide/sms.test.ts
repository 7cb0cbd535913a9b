import { describe, expect, test, vi } from "vitest";
import vectors from "../../../tests/cases/sms.json";
import type { Code } from "../code/code";
import { switchLanguage } from "../device/preferences";
import type { Section } from "../pack/shapes";
import { smsOf } from "./sms";

vi.stubGlobal("location", { protocol: "https:" });

describe.each(["en", "hi"] as const)("the SMS in %s", (language) => {
  test.each(vectors.cases)("$name", (vector) => {
    switchLanguage(language === "hi" ? "en" : "hi");
    const code = { document: vector.document, digest: vectors.digest } as unknown as Code;
    expect(smsOf(code, vectors.section as Section).split("\n")).toEqual(vector[language].lines);
  });
});
