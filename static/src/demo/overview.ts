// Beside the phone on a laptop: the line, and the papers that each person's phone holds.
import { html, type TemplateResult } from "lit-html";
import { cookie } from "../device/preferences";
import type { Overview, State } from "./server";

export type Holdings = Record<string, string[]>;

export function overviewCards(
  { line, holders, people, papers }: Overview,
  held: Holdings,
  words: State["words"],
): TemplateResult {
  const row = (title: string, holds: unknown[], isMe = false): TemplateResult => html`<div aria-current=${isMe}>
    <dt>${title}</dt>
    <dd>${holds.length ? holds.map((one) => html`<span>${one}</span>`) : words.noPaper}</dd>
  </div>`;
  const papersOf = (person: string): unknown[] =>
    Object.entries(papers).flatMap(([kind, title]) => (held[person]?.includes(kind) ? title : []));
  return html`<h2 class="caption">${words.line}</h2>
    <div class="card"><line-drawing picture=${JSON.stringify(line)}></line-drawing></div>
    <h2 class="caption">${words.holdings}</h2>
    <dl class="card demo-holdings">
      ${holders.map(({ title, holds }) => row(title, holds))}
      ${people.map(({ person, title, carries }) => row(title, [...carries, ...papersOf(person)], person === cookie("demo_phone")))}
    </dl>`;
}
