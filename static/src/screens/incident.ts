// An incident's pages: his orders, the situation and the papers, and what may stand in front of them.
import { html, nothing } from "lit-html";
import type { Incident } from "../device/store";
import { hasYetToProtect, isStranded } from "../guide/consequences";
import { goBack, latest } from "../guide/incident";
import { believedIn, positionIn } from "../guide/position";
import type { Step } from "../pack/shapes";
import { t } from "../text/words";
import { button, heading, link, notice, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { askForHelpScreen, dropCorrection } from "./ask-for-help";
import { answerAgainScreen, changeScreen, goBackOneStep, unsayingScreen } from "./change";
import { comparingScreen } from "./comparing";
import { correctionScreen, resendScreen } from "./correction";
import { tabs } from "./frame";
import {
  acknowledgeAgainScreen,
  giveAcknowledgementScreen,
  incidentPapersScreen,
  writingScreen,
} from "./incident-papers";
import { incidentLog } from "./log";
import { lacksAcknowledgement } from "./reminders";
import { leaveFor } from "./routes";
import { sameStopScreen } from "./same-stop";
import { closeScreen, logScreen, partScreen, ruleScreen, shareScreen, situationScreen } from "./situation";
import { stepScreen } from "./step";
import { stillGoingScreen } from "./still-going";

type Page = (incident: Incident, ...rest: string[]) => View | undefined;

/** Each page, after the tab that it belongs to. */
const PAGES = new Map<string, [tab: string, page: Page]>([
  ["situation", ["situation", situationScreen]],
  [
    "change",
    ["situation", (incident, id = "", ...chosen) => changeScreen(incident, id, ...chosen) ?? situationScreen(incident)],
  ],
  ["again", ["situation", (incident, step = "") => answerAgainScreen(incident, step) ?? situationScreen(incident)]],
  ["share", ["situation", shareScreen]],
  ["part", ["situation", (incident) => partScreen(incident)]],
  ["rule", ["situation", ruleScreen]],
  ["log", ["situation", logScreen]],
  ["close", ["situation", closeScreen]],
  ["help", ["help", helpTab]],
  ["write", ["papers", writingScreen]],
  ["papers", ["papers", incidentPapersScreen]],
  ["acknowledgement", ["", acknowledgeAgainScreen]],
]);

function helpTab(incident: Incident): View {
  const { facts } = believedIn(incident);
  return (!incident.correcting && isStranded(facts) && resendScreen(incident, facts)) || askForHelpScreen(incident);
}

function orders(incident: Incident, step: Step): View {
  const { facts } = believedIn(incident);
  // Protecting the train comes before any paper.
  const mayWait =
    ["walking-out", "beside", "plan", "sending", "emergency", "emergency-calls", "rolling"].includes(step.widget) ||
    (step.document === "advice" && step.widget === "asking") ||
    hasYetToProtect(facts) ||
    (!facts.help_from && Boolean(facts.me)) ||
    !isStranded(facts);
  const isAboutToLeave = step.widget === "setting-out" && lacksAcknowledgement(incident);
  return (
    comparingScreen(incident) ??
    unsayingScreen(incident) ??
    giveAcknowledgementScreen(incident) ??
    (mayWait ? undefined : resendScreen(incident, facts)) ??
    stillGoingScreen(incident) ??
    (isAboutToLeave ? acknowledgeAgainScreen(incident) : stepScreen(incident, step, positionIn(incident).facts))
  );
}

/** Undefined once it has ended or been closed. */
export function openIncident(incident: Incident, [name = "", ...rest]: string[]): View | undefined {
  const { step } = positionIn(incident);
  if (!step || incident.closed) return undefined;
  const [tab, page] = PAGES.get(name) ?? ["", () => orders(incident, step)];
  // A call is never kept waiting, and the pages with a form carry a correction themselves.
  const hasForm = name ? ["help", "write", "change"].includes(name) : step.widget === "asking";
  const inFront =
    (name === "help" ? undefined : sameStopScreen(incident)) ??
    (incident.correcting && !hasForm ? correctionScreen(incident) : undefined);
  return html`${inFront ?? page(incident, ...rest)} ${tabs(incident, tab)}`;
}

/** What the bar's arrow does. On his orders it takes back the last answer. */
export function backFrom(incident: Incident, [name = "", more]: string[]): unknown {
  if (incident.correcting) return dropCorrection(incident);
  const tab = PAGES.get(name)?.[0];
  if (tab !== undefined) return leaveFor(incident, (name === tab && !more) || name === "part" ? "" : tab);
  return incident.comparing || incident.mustAcknowledge ? leaveFor(incident, "situation") : goBackOneStep(incident);
}

export function incidentScreen(page: string[]): View | undefined {
  const incident = latest(false);
  if (!incident) return undefined;
  const wasAbandoned = incident.log[incident.log.length - 1]?.answer === "abandon";
  return (
    openIncident(incident, page) ??
    screen(
      html`${heading(wasAbandoned ? t("Closed before the end") : t("The procedure is finished"))}
        ${notice("plain", t("Only the Station Master’s register can free the section."))}`,
      html`${link(t("Home"), "#", "primary")}
        ${wasAbandoned ? nothing : button(t("I tapped too soon: go back"), () => goBack(incident), "quiet")}`,
      html`${link(t("Papers and outbox"), "#papers")} <h2 class="caption">${t("Log")}</h2> ${incidentLog(incident)}`,
    )
  );
}
