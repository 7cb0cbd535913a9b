// An engine on a written authority needs nobody to fetch it (13.04(2)(b)), so whoever is about to walk is asked again.
import { html, nothing } from "lit-html";
import type { Incident } from "../device/store";
import { amend, update } from "../guide/incident";
import { ownPaper } from "../guide/papers";
import { positionIn } from "../guide/position";
import type { Step } from "../pack/shapes";
import { t } from "../text/words";
import { badge, button, heading, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { wordInBrief, wordInFull, wordOf } from "../widgets/word";

const BEFORE_HE_LEAVES = ["man-the-engine", "acknowledge", "set-out"];

export function mustSayIfHeGoes(incident: Incident): boolean {
  const engine = wordOf(incident.id)?.written;
  if (!engine || engine === incident.goesDespite) return false;
  const { step, facts } = positionIn(incident);
  return facts.going === "yes" && BEFORE_HE_LEAVES.includes(step?.id ?? "");
}

/** Who has answered his advice meanwhile. Once there is an engine, its own news says more. */
export function answersBeforeHeLeaves(incident: Incident, step: Step): View {
  const word = wordOf(incident.id);
  if (!word || word.headline || !BEFORE_HE_LEAVES.includes(step.id)) return nothing;
  const own = ownPaper(incident, "advice");
  return wordInFull({ ...word, progress: word.progress.slice(1) }, !own || own.digest === word.advice);
}

export function stillGoingScreen(incident: Incident): View | undefined {
  if (!mustSayIfHeGoes(incident)) return undefined;
  const goesDespite = wordOf(incident.id)?.written;
  const goes = (): unknown => update(incident, (draft) => void Object.assign(draft, { goesDespite }));
  // The station has written an authority for this train, so it has been told.
  const stays = (): unknown =>
    amend(incident, { id: "going:no", sets: { advised: "yes", going: "no", loco_pilot_goes: "" } });
  return screen(
    html`${heading(t("Do you still go to the station?"))} ${wordInBrief(incident.id)}
      <p>${t("This engine has a written authority, so it comes without you.")} ${badge("13.04(2)(b)")}</p>
      <p>${t("If you go, you may meet it on the line. If you are unsure, ask the Station Master.")} ${badge("precaution")}</p>`,
    html`<div class="choices">${button(t("No, I stay with the train"), stays, "answer")} ${button(t("Yes, I still go"), goes, "answer")}</div>`,
  );
}
