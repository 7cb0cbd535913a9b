import { expect, test } from "vitest";
import { vectors } from "../../../tests/releases/0.2.0/codes.json";
import { readCode } from "../code/code";
import { codeIn } from "./keyboard";

const codes = vectors.map(({ code }) => code).filter((code) => readCode(code)?.text === code);

const RECOVERED: Record<string, (code: string) => string> = {
  "with words around it": (code) => `Ticket for 101: ${code} please check`,
  "at the end of a sentence": (code) => `यह कोड है "${code}". Thanks`,
  "in a chat's bold": (code) => `[24/12, 10:35] Guard: *${code}*\nSent from my phone`,
  "in lower case": (code) => code.toLowerCase(),
  "with no-break spaces": (code) => code.replaceAll(" ", "\u00a0"),
  "with unseen joiners": (code) => code.replace(/.{9}/g, "$&\u200d"),
  "cut into lines": (code) => code.replace(/.{60}/g, "$&\r\n"),
  "with its spaces as in a link": (code) => code.replaceAll(" ", "%20"),
};
const MOSTLY_RECOVERED: typeof RECOVERED = {
  "wrapped at its spaces": (code) => code.replace(/(.{40}\S*) /g, "$1\n"),
  "with its spaces doubled": (code) => code.replaceAll(" ", "  "),
  "with runs of spaces joined": (code) => code.replace(/ +/g, " "),
};

test.each(Object.entries(RECOVERED))("a code is found %s", (_how, spoil) => {
  expect(codes.length).toBeGreaterThan(10);
  expect(codes.map((code) => codeIn(spoil(code)))).toEqual(codes);
});

test.each(Object.entries(MOSTLY_RECOVERED))("a code %s is recovered or refused, and never misread", (_how, spoil) => {
  const read = codes.map((code) => readCode(codeIn(spoil(code)))?.text);
  expect(read.map((text, index) => text ?? codes[index])).toEqual(codes);
  expect(read.filter(Boolean).length / codes.length).toBeGreaterThan(0.8);
});

test("a code that was cut short is not made whole by the words after it", () => {
  for (const code of codes) expect(readCode(codeIn(`${code.slice(0, -40)} SEND HELP`))).toBeNull();
});
