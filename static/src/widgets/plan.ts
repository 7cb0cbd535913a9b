// The drawing of the train and the line: who goes which way, and where each detonator goes.
import { html, nothing } from "lit-html";
import type { Incident } from "../device/store";
import { ENDS, fitsAnswers, type Place, placeOf, type Spot, spotsAt } from "../guide/place";
import type { End, Facts } from "../pack";
import { packOf, sections } from "../state";
import { tidy } from "../typed";
import { label, stationName, t } from "../words";
import { notice, type View } from "./controls";

const TRAIN = html`<svg viewBox="0 0 28 84" aria-hidden="true">
  <path d="M3 30V12Q3 2 14 2t11 10v18zM3 34h22v22H3zM3 60h22v22H3z" /><path class="window" d="M8 10h12v7H8z" />
</svg>`;

function whoGoes(who = ""): string {
  if (who === "guard") return t("The Guard goes");
  return who === "assistant" ? t("The assistant goes") : t("Nobody can be spared");
}

function spot({ metres, km, beyond }: Spot): View {
  const inKm = km === undefined ? "" : km < 0 ? t("past km 0") : t("km {km}", { km: km.toFixed(3).replace(/0$/, "") });
  return html`<li>
    <b>${t("{metres} m", { metres })}</b> <span>${inKm}</span>
    ${beyond ? html`<em>${t("beyond {station}", { station: stationName(beyond) })}</em>` : nothing}
  </li>`;
}

function side(end: End, spots: Spot[], facts: Facts, place: Place): View {
  const station = place.stations[end];
  const title = html`<p class="who">
    <b>${label(end)}${station ? ` · ${stationName(station)}` : ""}</b>
    <span>${spots.length ? whoGoes(facts[`${end}_by`]) : t("No detonators")}</span>
  </p>`;
  const list = html`<ol>${(end === "front" ? [...spots].reverse() : spots).map(spot)}</ol>`;
  return html`<div class="end ${end}">${end === "front" ? [title, list] : [list, title]}</div>`;
}

export function plan(incident: Incident, facts: Facts): View {
  const place = placeOf(incident, facts);
  const [front = [], rear = []] = ENDS.map((end) => spotsAt(end, packOf(incident), facts, place));
  const at = (typed: string, km: number | null): string => (km === null ? tidy(typed) : t("km {km}", { km }));
  const mayDiffer =
    !place.section &&
    !packOf(incident).metres.by_rule[facts.rule ?? ""] &&
    sections().some((section) => fitsAnswers(section, facts) && section.detonators.length);
  return html`<figure class="plan">
      ${side("front", front, facts, place)}
      <div class="train">
        ${TRAIN}
        <p>${t("Engine")} <span>${at(incident.details.engine_km, place.km.front)}</span></p>
        <p>${t("Last vehicle")} <span>${at(incident.details.rear_km, place.km.rear)}</span></p>
      </div>
      ${side("rear", rear, facts, place)}
      <figcaption>${t("Each red mark is one detonator, measured from that end of the train.")}</figcaption>
    </figure>
    ${notice("warn", [...front, ...rear].some(({ beyond }) => beyond) && t("A position falls beyond a station. The distance is not shortened."))}
    ${notice("warn", mayDiffer && t("Some sections have distances of their own. Choose yours below."))}`;
}
