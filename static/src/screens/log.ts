import { html } from "lit-html";
import type { Answer, Incident } from "../device/store";
import { packOf } from "../state";
import type { View } from "../widgets/controls";
import { t, timeText } from "../words";

export function incidentLog(incident: Incident): View {
  const row = ({ step: stepId, answer, at, note }: Answer): View => {
    const step = packOf(incident).steps.find(({ id }) => id === stepId);
    const others: Record<string, string> = { back: t("Went back to correct an answer"), abandon: t("Closed before the end") };
    const words = others[answer] ?? t(step?.choices.find(({ id }) => id === answer)?.label ?? answer);
    return html`<li><time>${timeText(at)}</time><p>${t(step?.title ?? stepId)}<br /><b>${words}</b>${note ? `: ${note}` : ""}</p></li>`;
  };
  return html`<ol class="timeline">
    <li><time>${timeText(incident.startedAt)}</time><p><b>${t("Train stopped")}</b></p></li>
    ${incident.log.map(row)}
  </ol>`;
}
