// The questions whose answers can be changed, from crewapp/rules/procedure/topics.py.
import type { Choice, Facts, Pack, Topic } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { applicable } from "./walker";

export const NOT_KNOWN = "unknown";

/** An earlier release's pack has no topics, so it is lent those whose facts it shares. */
export function topicsOf(pack: Pack): Topic[] {
  if (pack.topics) return pack.topics;
  const isShared = ([name, value]: [string, string]): boolean =>
    Boolean(pack.shared?.some(([one, values]) => one === name && values.includes(value)));
  return shipped.topics
    .map((topic) => ({ ...topic, choices: topic.choices.filter(({ sets }) => Object.entries(sets).every(isShared)) }))
    .filter(({ choices }) => choices.length);
}

const blanks = new WeakMap<Topic, Facts>();

/** Each of the topic's facts, unknown. One that a choice both rests on and changes is an earlier topic's. */
export function blankOf(topic: Topic): Facts {
  const names = (): string[] =>
    topic.choices.flatMap(({ sets, when }) => Object.keys(sets).filter((name) => !(name in when)));
  const blank = blanks.get(topic) ?? Object.fromEntries(names().map((name) => [name, ""]));
  blanks.set(topic, blank);
  return blank;
}

/** The choice that these facts amount to, or undefined if the question has not been answered. */
export function answerTo(topic: Topic, facts: Facts): Choice | undefined {
  const names = Object.keys(blankOf(topic));
  const matching = topic.choices.filter(({ sets }) =>
    names.every((name) => (facts[name] ?? "") === (sets[name] ?? "")),
  );
  return applicable(matching, facts)[0] ?? matching[0];
}

/** The facts without what the guide has only assumed, so that no guess reaches another phone as an answer. */
export function withoutGuesses(pack: Pack, facts: Facts): Facts {
  const guessed = topicsOf(pack).filter((topic) => answerTo(topic, facts)?.id === NOT_KNOWN);
  return Object.assign({}, facts, ...guessed.map(blankOf));
}
