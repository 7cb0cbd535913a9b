// The assisting engine's first question: where will I meet the train?
import { html, nothing, type TemplateResult } from "lit-html";
import { type Approach, approach, type Whereabouts } from "../guide/approach";
import { t } from "../text/words";
import { lineDrawing, type Mark } from "./line";

export interface ReliefParticulars extends Whereabouts {
  /** The disabled train. */
  train: string;
  speed?: number;
  night_speed?: number;
  /** The names of the station that the engine leaves, and of the one beyond the train. */
  from?: string;
  beyond?: string;
}

/** A relief paper names the engine in `train`, and the disabled train in `assists`. */
export function particularsOf(document: Record<string, unknown>): ReliefParticulars {
  return { ...document, train: document.assists, from: document.station, beyond: document.to } as ReliefParticulars;
}

const km = (place: string): string => t("km {km}", { km: place });

function lead(says: ReliefParticulars, { end, near_km, far_km }: Approach): [string, string, string] {
  const { train } = says;
  if (near_km) {
    const which = {
      front: t("The front end of train {train}", { train }),
      rear: t("The last vehicle of train {train}", { train }),
      "": t("The nearer end of train {train}", { train }),
    };
    return [t("Stop short of"), km(near_km), which[end]];
  }
  if (far_km) {
    const warning = t("Only the far end of train {train} is known. You will meet it a whole train’s length sooner.", {
      train,
    });
    return [t("Stop well before"), km(far_km), warning];
  }
  const both = [says.engine_km, says.rear_km].filter(Boolean).join(" – ");
  const warning = t("It is not known which end of train {train} you will meet. Ask the Station Master.", { train });
  return [t("Stop well before"), both ? km(both) : t("Not known"), warning];
}

function marksOf(train: string, { end, near_km, far_km, detonators }: Approach): Mark[] {
  const facing = end ? (end === "rear" ? "right" : "left") : undefined;
  return [
    { kind: "engine", facing: "right", label: t("You") },
    ...detonators.map(({ count, km, metres }): Mark => {
      return { kind: "detonators", groups: [count], isLaid: true, note: km || t("{metres} m", { metres }) };
    }),
    { kind: "train", facing, stopAt: "left", label: train, note: `${near_km || "?"} – ${far_km || "?"}` },
  ];
}

function figure(words: string, value: string): TemplateResult {
  return html`<p class="card"><span class="hint">${words}</span> <b>${value}</b></p>`;
}

export function reliefCard(says: ReliefParticulars): TemplateResult {
  const met = approach(says);
  const [order, place, which] = lead(says, met);
  const first = met.detonators[0];
  const speed = (words: string, limit?: number): unknown =>
    limit ? figure(words, t("{speed} km/h", { speed: limit })) : nothing;
  const picture = {
    left: { name: says.from ?? t("Behind you") },
    right: { name: says.beyond ?? t("Ahead") },
    marks: marksOf(says.train, met),
  };
  return html`<section class="card approach">
      <p><b>${order}</b> <b class="stop-at">${place}</b></p>
      <p class=${met.near_km ? "" : "notice warn"}>${which}</p>
      ${met.near_km || met.far_km ? lineDrawing(picture) : nothing}
    </section>
    <div class="figures">
      ${figure(
        t("First detonator"),
        first ? (first.km ? km(first.km) : t("{metres} m before the train", { metres: first.metres })) : t("Not known"),
      )}
      ${speed(t("At most, by day"), says.speed)} ${speed(t("At most, at night or in poor light"), says.night_speed)}
    </div>`;
}
