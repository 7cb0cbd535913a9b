// An incident's log, in words.
import { html } from "lit-html";
import { fieldOf } from "../code/payload";
import type { Answer, Incident } from "../device/store";
import { metresText } from "../guide/beliefs";
import { stationNames } from "../guide/place";
import { believedIn } from "../guide/position";
import { topicsOf } from "../guide/topics";
import { CHANGED, choiceOf, isChange, JOINED, PART_CHANGED } from "../guide/walker";
import { packOf } from "../kept/work";
import type { End, Facts } from "../pack/shapes";
import { label, t, timeText } from "../text/words";
import type { View } from "../widgets/controls";

function changeInWords(incident: Incident, { answer, laid }: Answer, names: Facts): string {
  const [what = "", choice] = answer.split(":");
  const topic = topicsOf(packOf(incident)).find(({ id }) => id === what);
  if (topic) return `${t(topic.name)}: ${t(topic.choices.find(({ id }) => id === choice)?.label ?? "", names)}`;
  const metres = laid?.[what as End];
  const detonators = metres?.length ? metresText(metres) : t("None on the rail");
  const others: Record<string, string> = {
    rear: `${t("Rear detonators")}: ${detonators}`,
    front: `${t("Front detonators")}: ${detonators}`,
    towards: t("Direction"),
    step: t("Went back to correct an answer"),
    particulars: t("The train, place or cause"),
  };
  return others[what] ?? t(fieldOf(what)?.label ?? "");
}

export function inWords(incident: Incident, entry: Answer): { step: string; answer: string } {
  const [pack, names] = [packOf(incident), stationNames(incident, believedIn(incident).facts)];
  if (entry.step === JOINED) return { step: "", answer: t("Joined another phone") };
  if (isChange(entry)) {
    return {
      step: entry.from ? t("Taken from another phone") : entry.step === CHANGED ? t("Changed") : t("Answered early"),
      answer: changeInWords(incident, entry, names),
    };
  }
  const title = pack.steps.find(({ id }) => id === entry.step)?.title ?? entry.step;
  const others: Record<string, string> = {
    back: t("Went back to correct an answer"),
    abandon: t("Closed before the end"),
  };
  const answer = others[entry.answer] ?? t(choiceOf(pack, entry)?.label ?? label(entry.answer), names);
  return { step: entry.step === PART_CHANGED ? t("Who are you?") : t(title, names), answer };
}

export function incidentLog(incident: Incident): View {
  const row = (entry: Answer): View => {
    const { step, answer } = inWords(incident, entry);
    return html`<li><time>${timeText(entry.at)}</time><p>${step}<br /><b>${answer}</b>${entry.note ? `: ${entry.note}` : ""}</p></li>`;
  };
  return html`<ol class="card timeline">
    <li><time>${timeText(incident.startedAt)}</time><p><b>${t("Train stopped")}</b></p></li>
    ${incident.log.map(row)}
  </ol>`;
}
