import { html, nothing, render } from "lit-html";
import {
  BookOpen,
  ClipboardList,
  GraduationCap,
  Inbox,
  ListChecks,
  NotebookPen,
  OctagonX,
  ScanLine,
  TrainFront,
} from "lucide-static";
import { status } from "../app/status";
import { reliefPaper, stopFollowed } from "../chain/following";
import { currentDuty, latest } from "../guide/incident";
import { unsentPapers } from "../kept/outbox";
import { sections, things } from "../kept/things";
import { momentText, sectionName, t } from "../text/words";
import { link, rows, type View } from "../widgets/controls";
import { icon } from "../widgets/icon";
import { wordInBrief } from "../widgets/word";
import { changedRulesLink } from "./changed-rules";
import { keyWarning, readinessLine, signInRow } from "./this-phone";

const WORK_PAGES: Record<string, string> = {
  "station-master": "/station/",
  "pilot-guard": "/station/",
  controller: "/control/",
  admin: "/admin/",
  officer: "/incidents/",
};

/** The button is the page's own, and was up before the app. */
export function wordStopButton(stop: HTMLElement): void {
  if (!stop.querySelector(".icon")) stop.replaceChildren();
  render(
    html`${icon(OctagonX)}<span>${t("Train stopped")}</span><small>${t("Works with no network or sign-in")}</small>`,
    stop,
  );
}

export function homeScreen(): View {
  const [duty, last, relief] = [currentDuty(), latest(false), reliefPaper()];
  const section = sections().find(({ code }) => code === duty?.section);
  const workPage = WORK_PAGES[things.deputed ? "pilot-guard" : (things.identity?.person.role ?? "")];
  const count = unsentPapers().length;
  const tile = (words: string, href: string, svg: string, hint = ""): View => link(words, href, "answer", hint, svg);
  return html`<h1 tabindex="-1" class="unseen">crewapp</h1>
    ${readinessLine(html`<a href="#phone">${t("This phone")}</a>`)} ${keyWarning()} ${changedRulesLink()}
    ${wordInBrief(stopFollowed()?.id)}
    <div class="choices">
      ${last && !last.closed ? link(t("Back to the unfinished stop"), "#incident", "primary", momentText(last.startedAt), ListChecks) : nothing}
      ${relief ? link(t("Your paper for the assisting engine"), `#paper/${relief.digest}`, "primary", "", TrainFront) : nothing}
      ${workPage ? link(t("Open the register"), workPage, "primary", "", NotebookPen) : nothing}
    </div>
    <nav class="tiles" aria-label=${t("Other tasks")}>
      ${tile(t("Scan a code"), "#scan", ScanLine)}
      ${tile(t("Today’s duty"), "#duty", ClipboardList, duty && [section && sectionName(section), duty.train].filter(Boolean).join(", "))}
      ${tile(t("Practise"), "#drills", GraduationCap)} ${tile(t("Look up a rule"), "#rules", BookOpen)}
    </nav>
    <p class="about">${t("crewapp shows a stranded crew how to protect the train, writes its papers, and guides whoever goes for help. Stations verify tickets with it.")}</p>
    ${things.sections?.demo ? html`<div id="stories"></div>` : nothing}
    ${rows(
      link(
        t("Papers and outbox"),
        "#papers",
        "row",
        status.read && count ? t("Unsent: {count}", { count }) : "",
        Inbox,
      ),
      !things.identity && signInRow(),
    )}
    ${things.sections?.demo ? html`<p class="hint">${t("Demonstration: the stations are real, but their systems and figures are illustrative.")}</p>` : nothing}
    <p class="hint">${t("An aid to the rule book, with no railway’s approval. The staff and the signed paper remain the authority.")}</p>`;
}
