// The demonstration's script: the stories on the home screen, and the bar that leads through one.
import { html, nothing, render, type TemplateResult } from "lit-html";
import { ChevronDown, ChevronRight, Route, Signature, Ticket } from "lucide-static";
import { cookie } from "../device/preferences";
import { icon } from "../widgets/icon";
import { offerHandOvers } from "./handing";
import { type Holdings, overviewCards } from "./overview";
import { changePhones, deliverHandedCode, kindsHeldBy, takeUpPhone } from "./phones";
import { type Bar, demoButton, get, offerButton, post, type State } from "./server";

const POLL_MS = 1500;
// Long enough for what was saved to have been sent.
const SENDING_MS = 300;
const ICONS: Record<string, string> = { "one-train": Signature, staff: Route, ticket: Ticket };

const bar = Object.assign(document.createElement("aside"), { id: "demo-bar" });
// The last answer, so that the bar is there in the first frame and moves nothing later.
let state: State | undefined = JSON.parse(sessionStorage.getItem("demo-state") ?? "null") ?? undefined;
const laptop = matchMedia("(min-width: 70rem)");
let holdings: Holdings = {};
let drawnCard: Element | null = null;
let askedIn = "";

function storiesCard({ stories, words }: State): TemplateResult {
  const row = ({ name, title, hint }: State["stories"][number]): TemplateResult => html`<li>
    <button type="button" class="row" @click=${() => post(`stories/${name}`)}>
      ${icon(ICONS[name] ?? Route)}<span>${title}<small>${hint}</small></span>${icon(ChevronRight)}
    </button>
  </li>`;
  const title = laptop.matches
    ? html`<h2 class="demo-title">${words.invitation}</h2><p>${words.introduction}</p>`
    : html`<h2 class="caption">${words.invitation}</h2>`;
  return html`${title}
    <ul class="card rows">${stories.map(row)}</ul>
    <button type="button" class="button quiet" @click=${() => confirm(words.sure) && post("reset")}>${words.reset}</button>`;
}

function storyBar(
  { you, direction, isOver, offers, others, register, overview }: Bar,
  words: State["words"],
): TemplateResult {
  const leaving = (label: string): TemplateResult => demoButton(label, () => post("leave"));
  return html`<details>
      <summary><span><b>${you}</b> <small>${words.name}</small></span>${icon(ChevronDown)}</summary>
      <div class="demo-offers">
        ${others.map(offerButton)} ${demoButton(words.restart, () => post(`stories/${cookie("demo_story")}`))}
        ${leaving(words.leave)}
      </div>
    </details>
    <p role="status">${direction}</p>
    <div class="demo-offers">
      ${offers.map(offerButton)} ${isOver ? leaving(words.another) : nothing}
      ${register && location.pathname === "/" ? html`<a class="button demo-button" href=${register.page}>${register.words}</a>` : nothing}
    </div>
    ${laptop.matches && overview ? overviewCards(overview, holdings, words) : nothing}`;
}

function draw(): void {
  drawnCard = document.getElementById("stories");
  const [isPhone, story] = [location.pathname === "/", cookie("demo_story") ? state?.bar : null];
  // On a laptop the stories stand beside the app. The room is kept before they come, so that nothing moves.
  const offersStories = laptop.matches && isPhone && !story;
  document.documentElement.classList.toggle("demo-phone", isPhone);
  document.documentElement.classList.toggle("demo-wide", laptop.matches && (isPhone || Boolean(cookie("demo_story"))));
  if (!state) return;
  if (drawnCard) render(offersStories ? nothing : storiesCard(state), drawnCard as HTMLElement);
  if (!story && !offersStories) {
    bar.remove();
    return;
  }
  bar.setAttribute("aria-label", state.words.name);
  render(story ? storyBar(story, state.words) : storiesCard(state), bar);
  if (!bar.isConnected) document.body.prepend(bar);
}

async function update(): Promise<void> {
  askedIn = document.documentElement.lang;
  state = (await get<State>("state")) ?? state;
  sessionStorage.setItem("demo-state", JSON.stringify(state ?? null));
  draw();
  const people = (laptop.matches && state?.bar?.overview?.people) || [];
  holdings = Object.fromEntries(
    await Promise.all(people.map(async ({ person }) => [person, await kindsHeldBy(person)])),
  );
  draw();
}

function pageChanged(): void {
  offerHandOvers();
  if (askedIn !== document.documentElement.lang) void update();
  if (drawnCard !== document.getElementById("stories")) draw();
}

function start(): void {
  const changing = document.getElementById("changing");
  if (changing) {
    void changePhones(changing);
    return;
  }
  draw();
  pageChanged();
  const watched = { childList: true, subtree: true, attributeFilter: ["data-code", "lang"] };
  new MutationObserver(pageChanged).observe(document.documentElement, watched);
  laptop.addEventListener("change", update);
  addEventListener("saved", () => cookie("demo_story") && setTimeout(update, SENDING_MS));
  setInterval(() => !document.hidden && (!state || cookie("demo_story")) && update(), POLL_MS);
}

takeUpPhone();
if (location.pathname === "/") deliverHandedCode();
document.addEventListener("DOMContentLoaded", start);
