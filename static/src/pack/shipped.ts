import type { Choice, Line, Pack, Step } from "./shapes";

type Shipped = Required<Omit<Pack, "detained_minutes">>;

/** The steps as the page has them: with nothing empty, and with each shared line or choice listed once. */
interface Checklist {
  steps: (Partial<Omit<Step, "lines" | "choices">> & { lines: number[]; choices: number[] })[];
  lines: Partial<Line>[];
  choices: Partial<Choice>[];
}

function stepsOf(checklist: Checklist): Step[] {
  const lines = checklist.lines.map((line) => ({ when: {}, ...line }));
  const choices = checklist.choices.map((choice) => ({ sets: {}, when: {}, hint: "", needs: "", ...choice }));
  return checklist.steps.map((step) => ({
    when: {},
    widget: "",
    document: "",
    sends: [],
    ...step,
    lines: step.lines.map((number) => lines[number]),
    choices: step.choices.map((number) => choices[number]),
  })) as Step[];
}

const inPage = <Content>(id: string): Content => JSON.parse(document.getElementById(id)?.textContent ?? "");
const { checklist, ...rest } = inPage<Omit<Shipped, "hindi" | "steps"> & { checklist: Checklist }>("pack");
let hindi: Pack["hindi"] | undefined;

/** The pack of this release and railway. It is part of the page, so that starting needs no further read. */
export const shipped: Shipped = {
  ...rest,
  steps: stepsOf(checklist),
  // The largest part of the pack, so it is parsed only when it is wanted.
  get hindi() {
    return (hindi ??= inPage<Pack["hindi"]>("hindi"));
  },
};
