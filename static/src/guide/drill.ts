// A drill's situation and questions. The right answers are worked out from the pack, like a real incident's.
import type { Choice, Facts, Pack } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { basisText, label, t } from "../text/words";
import { ENDS, metresFor } from "./place";
import { NOT_KNOWN } from "./topics";
import { applicable, decide } from "./walker";

export interface Question {
  text: string;
  options: [string, string][];
  right: string;
}

const pick = <Item>(items: Item[]): Item => items[Math.floor(Math.random() * items.length)] as Item;

export function choicesOf(pack: Pack, step: string): Choice[] {
  return pack.steps.find(({ id }) => id === step)?.choices ?? [];
}

const knownChoices = (topic: string): Choice[] =>
  shipped.topics.find(({ id }) => id === topic)?.choices.filter(({ id }) => id !== NOT_KNOWN) ?? [];

/** Vehicles that move by themselves have no procedure to practise. */
export const troubles = (): Choice[] => knownChoices("trouble").filter(({ id, sets }) => id === sets.trouble && id !== "rolling");

/** What a train may hold on each system, or which way it may be going on one train only. */
export function holdingsFor(role: string): { words: string; sets: Facts }[] {
  const held = knownChoices("holds").map(({ label, sets, when }) => ({ words: t(label), sets: { ...sets, system: when.system?.[0] ?? "" } }));
  const ways = knownChoices("direction").map(({ label, sets }) => ({
    words: `${t("One train only")}: ${t(label, { base_station: t("the base station") })}`,
    sets: { ...sets, system: "one-train" },
  }));
  // A Pilot Guard is on no other kind of train.
  return [...held, ...ways].filter(({ sets }) => role !== "pilot-guard" || (sets as Facts).holds === role);
}

export function newSituation(trouble: string, role: string, holding = pick(holdingsFor(role)).sets): Facts {
  // A full crew is the usual case, so it comes up most.
  const full = shipped.crews.slice(0, 1);
  const crew = pick(applicable([...full, ...full, ...shipped.crews], { role }));
  const authority: Facts = trouble === "no-authority" ? { authority: "wrong" } : holding;
  return { trouble, role, ...authority, ...crew.sets, ...pick(knownChoices("gauge")).sets };
}

export function questionsFor(pack: Pack, situation: Facts): Question[] {
  const facts = decide(pack, situation);
  const valuesOf = (fact: string): string[] => [...new Set(pack.decisions.find(([name]) => name === fact)?.[1].map(([, value]) => value))];
  const inWords = (metres: number[]): string => (metres.length ? t("{metres} m", { metres: metres.join(", ") }) : t("No detonators"));
  const tables = [...Object.values(pack.metres.by_rule), ...Object.values(pack.metres.by_gauge), []];
  const isProtected = facts.protect_front === "yes" || facts.protect_rear === "yes";
  const ownEnds = ENDS.filter((end) => facts[`goes_${end}`] === "yes").join();
  const questions: Question[] = [
    { text: t("Under which rule is it protected?"), options: valuesOf("rule").map((rule) => [rule, basisText(rule)]), right: facts.rule ?? "" },
    {
      text: t("Where do the detonators go?"),
      options: [...new Map(tables.map((metres) => [metres.join(), inWords(metres)]))],
      right: isProtected ? metresFor(pack, facts).join() : "",
    },
    {
      text: t("Which end do you go out to protect?"),
      options: [["rear", label("rear")], ["front", label("front")], ["front,rear", t("Both")], ["", t("Neither")]],
      right: ownEnds,
    },
    {
      text: t("Who goes for help, if someone must?"),
      options: valuesOf("messenger").map((who) => [who, who === "nobody" ? t("Nobody can be spared") : label(who)]),
      right: facts.messenger ?? "",
    },
  ];
  if (!isProtected) return questions.slice(1, 2);
  // A drill begun on the first release knows no part.
  return questions.filter((_question, index) => (index !== 2 || facts.me) && (index !== 3 || facts.trouble === "disabled"));
}
