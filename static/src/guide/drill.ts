// A drill's situation and questions. The right answers are worked out from the pack, like a real incident's.
import type { Choice, Facts, Pack } from "../pack";
import { basisText, label, t } from "../words";
import { metresFor } from "./place";
import { decide } from "./walker";

export interface Question {
  text: string;
  options: [string, string][];
  right: string;
}

const pick = <Item>(items: Item[]): Item => items[Math.floor(Math.random() * items.length)] as Item;

export function choicesOf(pack: Pack, step: string): Choice[] {
  return pack.steps.find(({ id }) => id === step)?.choices ?? [];
}

export function newSituation(pack: Pack, trouble: string, holding?: Choice): Facts {
  const held = holding ?? pick(choicesOf(pack, "holds"));
  // A full crew is the usual case, so it comes up most.
  const crew = pick([...pack.crews.slice(0, 1), ...pack.crews.slice(0, 1), ...pack.crews]);
  return { trouble, holding: held.id, crew: crew.id, ...held.sets, ...crew.sets, ...pick(choicesOf(pack, "gauge")).sets };
}

export function questionsFor(pack: Pack, situation: Facts): Question[] {
  const facts = decide(pack, situation);
  const valuesOf = (fact: string): string[] => [...new Set(pack.decisions.find(([name]) => name === fact)?.[1].map(([, value]) => value))];
  const inWords = (metres: number[]): string => (metres.length ? t("{metres} m", { metres: metres.join(", ") }) : t("No detonators"));
  const tables = [...Object.values(pack.metres.by_rule), ...Object.values(pack.metres.by_gauge), []];
  const isProtected = facts.protect_front === "yes" || facts.protect_rear === "yes";
  const whoIs = (fact: string, text: string): Question => ({
    text,
    options: valuesOf(fact).map((who) => [who, who === "nobody" ? t("Nobody can be spared") : label(who)]),
    right: facts[fact] ?? "",
  });
  const questions: Question[] = [
    { text: t("Under which rule is it protected?"), options: valuesOf("rule").map((rule) => [rule, basisText(rule)]), right: facts.rule ?? "" },
    {
      text: t("Where do the detonators go?"),
      options: [...new Map(tables.map((metres) => [metres.join(), inWords(metres)]))],
      right: isProtected ? metresFor(pack, facts).join() : "",
    },
    facts.trouble === "disabled" ? whoIs("messenger", t("Who goes for help, if someone must?")) : whoIs("rear_by", t("Who protects the rear?")),
  ];
  return isProtected ? questions : questions.slice(1, 2);
}
