// Another phone's answer never replaces his unasked.
import { html, nothing } from "lit-html";
import { type Code, readCode } from "../code/code";
import type { Incident } from "../device/store";
import { beliefsOf, partName } from "../guide/beliefs";
import { amended } from "../guide/changing";
import { update } from "../guide/incident";
import { type Difference, differencesFrom, join, joined } from "../guide/joining";
import { believedIn } from "../guide/position";
import { t } from "../text/words";
import { button, heading, notice, option, remember, scratch, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { whatFollows } from "./change";

/** Neither answer is chosen for him: his own may be the stale one. */
function difference([id, theirs, own]: Difference): View {
  const [mine, his] = [own, amended(own, theirs)].map((one) => beliefsOf(one).find((belief) => belief.id === id));
  const title = mine?.question ?? mine?.name ?? his?.question ?? his?.name;
  const side = (whose: string, words: string, hint: string): View =>
    option(words, scratch.get(id) === whose, () => remember(id, whose), hint);
  return html`<fieldset class="field" data-belief=${id}>
    <legend>${title}</legend>
    <div class="choices">
      ${side("mine", mine?.value ?? t("None on the rail"), [t("Your phone says this"), mine?.source].filter(Boolean).join(" · "))}
      ${side("his", his?.value ?? "", t("His phone says this"))}
    </div>
  </fieldset>`;
}

function titleFor({ document }: Code, incident: Incident): string {
  const who = document.role !== believedIn(incident).facts.me && partName(String(document.role));
  return who ? t("You and the {who} differ", { who }) : t("You and the other phone differ");
}

export function comparingScreen(incident: Incident): View | undefined {
  const code = readCode(incident.comparing);
  if (!code) return undefined;
  const taken = [...scratch].flatMap(([id, whose]) => (whose === "his" ? id : []));
  const differences = differencesFrom(incident, code, taken);
  const isAnswered = differences.every(([id]) => scratch.has(id));
  const goOn = (): unknown => (isAnswered ? join(incident, code, taken) : remember("tried"));
  const ignore = (): unknown => update(incident, (draft) => void delete draft.comparing);
  const isOtherTrain = differences.some(([id]) => id === "train");
  return screen(
    html`${heading(titleFor(code, incident))}
      <p>${t("Talk to him, then choose what is right. Nothing has changed yet.")}</p>
      ${notice("bad", isOtherTrain && t("His code is for train {train}. Make sure that it is from your own crew.", { train: code.document.train ?? "" }))}
      ${notice("warn", code.document.replaces && t("His paper corrects an earlier one, so what you scanned before may be out of date."))}
      ${differences.map(difference)} ${taken.length ? whatFollows(incident, joined(incident, code, taken)) : nothing}
      ${notice("bad", !isAnswered && scratch.has("tried") && t("Choose one answer to each question."), "alert")}`,
    html`${button(t("Use the answers chosen here"), goOn, "primary")}
      ${button(t("Ignore his code"), ignore, "quiet")}`,
  );
}
