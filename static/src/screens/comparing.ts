// Another phone's answer never replaces his unasked.
import { html, nothing } from "lit-html";
import { type Code, readCode } from "../code/code";
import type { Incident } from "../device/store";
import { beliefsOf, partName } from "../guide/beliefs";
import { type Amendment, amended } from "../guide/changing";
import { update } from "../guide/incident";
import { differencesFrom, join, joined } from "../guide/joining";
import { believedIn } from "../guide/position";
import { t } from "../text/words";
import { button, heading, notice, option, remember, scratch, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { whatFollows } from "./change";

function difference(incident: Incident, id: string, theirs: Amendment): View {
  const [mine, his] = [incident, amended(incident, theirs)].map((one) =>
    beliefsOf(one).find((belief) => belief.id === id),
  );
  const isTaken = scratch.get(id) === "his";
  const title = mine?.question ?? mine?.name ?? his?.question ?? his?.name;
  return html`<fieldset class="field" data-belief=${id}>
    <legend>${title}</legend>
    <div class="choices">
      ${option(mine?.value ?? t("None on the rail"), !isTaken, () => remember(id, "mine"), t("Your phone says this"))}
      ${option(his?.value ?? "", isTaken, () => remember(id, "his"), t("His phone says this"))}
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
  const differences = differencesFrom(incident, code);
  const taken = differences.map(([id]) => id).filter((id) => scratch.get(id) === "his");
  const ignore = (): unknown => update(incident, (draft) => void delete draft.comparing);
  const isOtherTrain = differences.some(([id]) => id === "train");
  return screen(
    html`${heading(titleFor(code, incident))}
      <p>${t("Talk to him, then choose what is right. Nothing has changed yet.")}</p>
      ${notice("bad", isOtherTrain && t("His code is for train {train}. Make sure that it is from your own crew.", { train: code.document.train ?? "" }))}
      ${differences.map(([id, theirs]) => difference(incident, id, theirs))}
      ${taken.length ? whatFollows(incident, joined(incident, code, taken)) : nothing}
      ${notice("good", !taken.length && t("Your answers stay as they are. Show him your code, so that his are put right."))}`,
    html`${button(taken.length ? t("Use the answers chosen here") : t("Keep my answers"), () => join(incident, code, taken), "primary")}
      ${button(t("Ignore his code"), ignore, "quiet")}`,
  );
}
