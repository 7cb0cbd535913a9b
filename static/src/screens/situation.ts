// All that the phone believes, as a picture of the line and as answers that can each be changed.
import { html, nothing } from "lit-html";
import { BookOpen, CircleX, History, House, Moon, ScanLine, Users } from "lucide-static";
import type { Answer, Incident } from "../device/store";
import { type Belief, beliefsOf, partName } from "../guide/beliefs";
import { abandoning, changePart, update } from "../guide/incident";
import { joiningCode } from "../guide/joining";
import { stationNames } from "../guide/place";
import { believedIn, positionIn } from "../guide/position";
import { topicsOf } from "../guide/topics";
import { applicable, choiceOf } from "../guide/walker";
import { packOf } from "../kept/work";
import { shipped } from "../pack/shipped";
import { t, timeText } from "../text/words";
import { badge, button, heading, link, notice, option, rows, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { orderList } from "../widgets/orders";
import { isPlanKnown, wholePlan } from "../widgets/plan";
import { qr } from "../widgets/qr-view";
import { beginCorrection } from "./correction";
import { changeTheme } from "./frame";
import { incidentLog, inWords } from "./log";
import { leaveFor, routeOf } from "./routes";

function answerRow({ id, name, value, source, isGuess }: Belief, change: () => unknown): View {
  return html`<button type="button" class="row belief ${isGuess ? "guessed" : ""}" data-belief=${id} @click=${() => change()}>
    <span><small>${name}</small> <b>${value}</b> ${source ? html`<small>${source}</small>` : nothing}</span>
    <u>${t("Change")}</u>
  </button>`;
}

/** The orders that he has answered, leaving out the questions that have rows of their own. */
export function stepsAnswered(incident: Incident): Answer[] {
  const pack = packOf(incident);
  const hasOwnRow = (entry: Answer): boolean =>
    topicsOf(pack).some(({ question }) => question === pack.steps.find(({ id }) => id === entry.step)?.title) ||
    Boolean(pack.shared && choiceOf(pack, entry)?.sets.role);
  return believedIn(incident).path.filter((entry) => !hasOwnRow(entry));
}

export function situationScreen(incident: Incident): View {
  const { facts } = believedIn(incident);
  const open = (page: string) => (): unknown => location.assign(routeOf(incident, page));
  const beliefRow = (belief: Belief): View =>
    answerRow(belief, belief.question ? open(`change/${belief.id}`) : () => beginCorrection(incident));
  const stepRow = (entry: Answer): View => {
    const { step, answer } = inWords(incident, entry);
    return answerRow(
      { id: entry.step, name: `${timeText(entry.at)} · ${step}`, value: answer },
      open(`again/${entry.step}`),
    );
  };
  const [steps, others] = [
    stepsAnswered(incident),
    facts.began ? applicable(packOf(incident).others ?? [], facts) : [],
  ];
  const you = facts.me && answerRow({ id: "part", name: t("You are"), value: partName(facts.me) }, open("part"));
  const drawing = isPlanKnown(facts)
    ? wholePlan(incident, facts)
    : notice("plain", t("Answer the questions first. Show danger meanwhile."));
  const everything = html`${rows(you, ...beliefsOf(incident).map(beliefRow))}
    ${others.length ? html`<h2 class="caption">${t("What the others are doing")}</h2> ${orderList(others, stationNames(incident, facts), facts)}` : nothing}
    ${steps.length ? html`<h2 class="caption">${t("Steps that you have answered")}</h2> ${rows(...steps.map(stepRow))}` : nothing}
    <h2 class="caption">${t("This stop")}</h2>
    ${rows(
      link(t("The rule behind your present step"), routeOf(incident, "rule"), "row", "", BookOpen),
      link(t("Log of everything answered"), routeOf(incident, "log"), "row", "", History),
      link(t("Close this without finishing"), routeOf(incident, "close"), "row", "", CircleX),
    )}`;
  const share = packOf(incident).shared
    ? link(t("Share with the crew"), routeOf(incident, "share"), "", "", Users)
    : nothing;
  return screen(html`${heading(t("The situation"))} ${drawing}`, share, everything);
}

export function shareScreen(incident: Incident): View {
  return screen(
    html`${heading(t("Share with the crew"))} ${qr(async () => (await joiningCode(incident)).text, incident.revision)}
      <p>${t("Let him scan this code with crewapp. His phone takes what it lacks, and asks him wherever you two differ.")}</p>`,
    html`${link(t("Scan his code instead"), "#scan", "", "", ScanLine)}
      ${button(t("Back to my orders"), () => leaveFor(incident), "primary")}`,
  );
}

/** `next` is the page that he goes on to. */
export function partScreen(incident: Incident, next = ""): View {
  const { facts } = believedIn(incident);
  const become = async (part: string): Promise<void> => {
    if (part !== facts.me) await changePart(incident, part);
    leaveFor(incident, next);
  };
  const parts = applicable(packOf(incident).parts ?? [], facts);
  return screen(html`${heading(t("Who are you?"))}
    <p>${t("Each person has his own orders. What is known about the train is kept.")}</p>
    <div class="choices">${parts.map(({ id, label }) => option(t(label), id === facts.me, () => become(id)))}</div>
    ${rows(
      link(t("Home"), "#", "row", t("This stop stays open"), House),
      link(t("Scan a code"), "#scan", "row", "", ScanLine),
      button(t("Switch between light and dark"), changeTheme, "row", "", Moon),
    )}`);
}

export function ruleScreen(incident: Incident): View {
  const { step, facts } = positionIn(incident);
  if (!step) return nothing;
  const [names, lines] = [stationNames(incident, facts), applicable(step.lines, facts)];
  const cited = [step, ...lines].flatMap(({ basis }) => t(basis, facts).match(/\d+\.\d+/g) ?? []);
  const rules = shipped.summaries.filter(([numbers]) => numbers.split(", ").some((number) => cited.includes(number)));
  const summaries = rules.map(([basis, text]) => ({ basis, text, when: {} }));
  return screen(html`<div class="titled">${heading(t(step.title, names))} ${badge(step.basis, facts)}</div>
    ${orderList(
      lines.filter(({ folded }) => folded),
      names,
      facts,
    )}
    ${rules.length ? html`<h2>${t("The rule, in our own words")}</h2> ${orderList(summaries, names, facts)}` : nothing}`);
}

export const logScreen = (incident: Incident): View => screen(html`${heading(t("Log"))} ${incidentLog(incident)}`);

export function closeScreen(incident: Incident): View {
  return screen(
    html`${heading(t("Close this without finishing?"))}
      <p>${t("The guide stops, and cannot be taken up again. Your papers are kept.")}</p>
      <p>${t("It tells nobody anything. If help has been asked for or detonators are laid, tell the Station Master yourself.")}</p>`,
    html`${button(t("Yes, close it"), () => update(incident, abandoning).then(() => leaveFor(incident)))}
      ${button(t("No, keep it open"), () => leaveFor(incident), "primary")}`,
  );
}
