// What crewapp/web/demo/routes.py answers, and asking it to act.
import { html, type TemplateResult } from "lit-html";

/** Going on as a person, who may be handed a code. */
export interface Offer {
  words: string;
  person: string;
  code?: string;
}

export interface Overview {
  /** For `<line-drawing>`. */
  line: object;
  /** Trains and stations. */
  holders: { title: string; holds: string[] }[];
  people: { person: string; title: string; carries: string[] }[];
  /** Each kind's title. */
  papers: Record<string, string>;
}

export interface Bar {
  you: string;
  direction: string;
  isOver: boolean;
  offers: Offer[];
  others: Offer[];
  overview?: Overview;
  register: { words: string; page: string } | null;
}

export interface State {
  csrf: string;
  stories: { name: string; title: string; hint: string }[];
  bar: Bar | null;
  words: Record<
    | "name"
    | "invitation"
    | "introduction"
    | "line"
    | "holdings"
    | "noPaper"
    | "restart"
    | "leave"
    | "another"
    | "reset"
    | "sure",
    string
  >;
}

const SENDING_MS = 3000;

let isLeaving = false;

export async function get<Answer>(path: string): Promise<Answer | undefined> {
  const response = await fetch(`/demo/${path}`).catch(() => undefined);
  return response?.ok ? response.json().catch(() => undefined) : undefined;
}

/** As a form, because the answer is the next page. The token is fetched now, since the session may have changed. */
export async function post(path: string, fields: Record<string, string> = {}): Promise<void> {
  if (isLeaving) return;
  isLeaving = true;
  const form = Object.assign(document.createElement("form"), { method: "post", action: `/demo/${path}` });
  const csrf_token = (await get<State>("state"))?.csrf ?? "";
  for (const [name, value] of Object.entries({ ...fields, csrf_token })) {
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  document.body.appendChild(form).submit();
  setTimeout(() => (isLeaving = false), SENDING_MS);
}

export function demoButton(words: string, act: () => unknown): TemplateResult {
  return html`<button type="button" class="button demo-button" @click=${act}>${words}</button>`;
}

export function offerButton({ words, person, code = "" }: Offer): TemplateResult {
  return demoButton(words, () => post("go-on", { person, code }));
}
