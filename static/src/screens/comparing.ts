// Another phone's answer never replaces his unasked.
import { html, nothing } from "lit-html";
import { type Code, readCode } from "../code/code";
import type { Incident } from "../device/store";
import { beliefsOf, partName } from "../guide/beliefs";
import { amended } from "../guide/changing";
import { update } from "../guide/incident";
import { type Difference, differencesFrom, instead, join, joined } from "../guide/joining";
import { believedIn } from "../guide/position";
import { t } from "../text/words";
import { button, heading, notice, option, remember, scratch, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { whatFollows } from "./change";

/** Neither answer is chosen for him: his own may be the stale one. */
function difference([id, { amendment, replacing }, own]: Difference): View {
  const [mine, his, both] = [own, amended(own, replacing ?? amendment), amended(own, amendment)].map((one) =>
    beliefsOf(one).find((belief) => belief.id === id),
  );
  const title = mine?.question ?? mine?.name ?? his?.question ?? his?.name;
  // What is remembered is the word that takes this choice, and his own answer needs none.
  const side = (taking: string, words = "", hint = ""): View =>
    option(words, scratch.get(id) === taking, () => remember(id, taking), hint);
  return html`<fieldset class="field" data-belief=${id}>
    <legend>${title}</legend>
    <div class="choices">
      ${side("", mine?.value ?? t("None on the rail"), [t("Your phone says this"), mine?.source].filter(Boolean).join(" · "))}
      ${side(replacing ? instead(id) : id, his?.value, t("His phone says this"))}
      ${replacing && both?.value !== mine?.value ? side(id, both?.value, t("Both sets are on the rail")) : nothing}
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
  const taken = [...scratch].flatMap(([id, taking]) => (taking.startsWith(id) ? taking : []));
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
