// One alarm on the page.
import { html, nothing } from "lit-html";
import type { Alarm, Answer } from "./asking";

export type Words = Record<string, string>;

function whoKnows({ who }: Alarm): unknown {
  if (!who) return nothing;
  const rows = who.parties.map(
    ({ name, state, has_seen }) => html`<li class=${has_seen ? "seen" : ""}><b>${name}</b> ${state}</li>`,
  );
  return html`<details class="who"><summary>${who.heading}</summary><ul>${rows}</ul></details>`;
}

export function card(alarm: Alarm, words: Words, isFolded: boolean, say: (answer: Answer) => unknown): unknown {
  const { id, title, detail, where, page, climb } = alarm;
  // The second half of a double tap would land on whatever has moved into the button's place.
  const button = (label: string | undefined, act: Answer["act"], party?: string): unknown =>
    label
      ? html`<button type="button" class="button" @click=${(tap: MouseEvent) => tap.detail < 2 && say({ id, act, party })}>${label}</button>`
      : nothing;
  const toCall = alarm.to_call.map(
    ({ party, words, number, told, unreached }) =>
      html`<div class="pair call">
        ${number ? html`<a class="button" href="tel:${number}">${words}</a>` : html`<p>${words}</p>`}
        ${button(told, "told", party)} ${button(unreached, "unreached", party)}
      </div>`,
  );
  const rest = html`<p>${climb ? html`<strong>${title}</strong><br />` : nothing}${detail} <small>${where}</small></p>
    <div class="acts">
      ${toCall}
      <div class="pair">
        ${button(alarm.may_see ? words.seen : "", "seen")} ${button(alarm.done, "done")} ${button(alarm.withdraw, "withdraw")}
        <a class="button danger" href=${page}>${words.open}</a>
      </div>
    </div>
    <div class="links">
      ${alarm.calls.map(([words, number]) => html`<a href="tel:${number}">${words}</a>`)} ${whoKnows(alarm)}
    </div>`;
  const look = `${alarm.rings ? "" : "silent"} ${isFolded ? "folded" : ""}`;
  const heading = html`<b>${climb || title}</b>`;
  return html`<section role="alert" class=${look}>
    ${isFolded ? html`<details><summary>${heading}</summary>${rest}</details>` : html`<p>${heading}</p>${rest}`}
  </section>`;
}
