// The protection plan: the whole line at a glance, and one end as an order that runs down the page.
import { html } from "lit-html";
import { Flag, TrainFront } from "lucide-static";
import type { Incident } from "../device/store";
import { metresText, partName } from "../guide/beliefs";
import { laidAt, mayLieAt, plannedAt, straysAt, together, without } from "../guide/detonators";
import { hasWritten } from "../guide/papers";
import { fitsAnswers, type Place, placeOf, type Spot, spotAt } from "../guide/place";
import { sections } from "../kept/things";
import { packOf } from "../kept/work";
import type { End, Facts } from "../pack/shapes";
import { stationName, t } from "../text/words";
import { notice, type View } from "./controls";
import { crewLine, groupsOf, progress, stillLaidAt } from "./crew-line";
import { icon } from "./icon";
import { detail } from "./particulars";

const REAR_FIRST: End[] = ["rear", "front"];

function measuredFrom(end: End, facts: Facts): string {
  if (end === "rear") return t("Last vehicle");
  return facts.trouble === "parted" ? t("Front of the rear portion") : t("Engine");
}

function kmText({ km, post }: Spot): string {
  if (km === undefined) return "";
  const place = km < 0 ? t("past km 0") : t("km {km}", { km: km.toFixed(3).replace(/0{1,2}$/, "") });
  return post ? `${place}, ${t("post {post}", { post })}` : place;
}

function warnings(incident: Incident, facts: Facts, place: Place, ends: End[]): View {
  const spots = ends.flatMap((end) => plannedAt(end, incident, facts).map((metres) => spotAt(end, metres, place)));
  const station = spots.find(({ beyond }) => beyond)?.beyond;
  const goesByGauge = !place.section && !packOf(incident).metres.by_rule[facts.rule ?? ""];
  const mayDiffer = goesByGauge && sections().some((one) => fitsAnswers(one, facts) && one.detonators.length);
  return html`
    ${notice("warn", station && t("A detonator’s place falls beyond {station}. The distance is not shortened.", { station: stationName(station) }))}
    ${notice("warn", mayDiffer && t("Some sections have distances of their own. Choose yours under Situation."))}`;
}

function groupRow(end: End, group: number[], place: Place, laid: number[]): View {
  const [count, first] = [group.length, group[0] ?? 0];
  const order =
    count === 1
      ? t("Lay 1 detonator on your way out")
      : t("Lay {count} detonators, {gap} m apart", { count, gap: (group[1] ?? 0) - first });
  return html`<li>
    <span class="on-track" aria-hidden="true">${group.map(() => html`<i></i>`)}</span>
    <div>
      <p><b class="distance">${metresText([first])}</b> <span class="hint">${kmText(spotAt(end, first, place))}</span></p>
      <p>${without(group, laid).length ? order : t("Already laid")}</p>
    </div>
  </li>`;
}

/** The km is offered here, so that he can count posts in the dark. It is never required. */
function startingPlace(incident: Incident, facts: Facts, end: End): View {
  const name = end === "rear" ? "rear_km" : "engine_km";
  if (!hasWritten(incident)) return detail(incident, name, { example: t("km") }, measuredFrom(end, facts));
  return html`<p><b>${measuredFrom(end, facts)}</b> <span class="hint">${kmText(spotAt(end, 0, placeOf(incident, facts)))}</span></p>`;
}

/** The other line's gauge is not known, so it gets the longest distances. */
const adjacentMetres = (incident: Incident): number[] => packOf(incident).metres.by_gauge.BG ?? [];

const adjacentInWords = (incident: Incident, facts: Facts): View =>
  notice(
    "warn",
    facts.protects_beside === "yes" && `${t("On the adjacent line")}: ${metresText(adjacentMetres(incident))}`,
  );

export function adjacentPlan(incident: Incident, facts: Facts, end: End): View {
  const groups = groupsOf(adjacentMetres(incident));
  const count = adjacentMetres(incident).length + plannedAt(end, incident, facts).length;
  return html`<ol class="card laying">
    <li><span class="on-track"></span><div><p><b>${t("On the adjacent line")}</b></p> <p>${t("Take {count} detonators, for both lines", { count })}</p></div></li>
    ${groups.map((group) => groupRow(end, group, placeOf(incident, facts), []))}
  </ol>`;
}

/** The order is the drawing. It runs down the page, so that large text cannot crowd it. */
export function layingPlan(incident: Incident, facts: Facts, end: End, measure: unknown): View {
  const [place, laid] = [placeOf(incident, facts), laidAt(end, incident)];
  const planned = plannedAt(end, incident, facts);
  const strays = straysAt(end, incident, facts);
  const taking = t("Take {count} detonators", { count: without(planned, laid).length || planned.length });
  return html`<ol class="card laying ${end}">
      <li>
        <span class="on-track vehicle">${icon(TrainFront)}</span>
        <div>${startingPlace(incident, facts, end)} <p>${taking}</p></div>
        ${measure}
      </li>
      ${groupsOf(planned).map((group) => groupRow(end, group, place, laid))}
      <li><span class="on-track flag">${icon(Flag)}</span><div><p>${t("Show danger")}</p></div></li>
    </ol>
    ${notice("plain", strays.length && t("Laid earlier: {distances}. Leave those on the rail for now.", { distances: metresText(strays) }))}
    ${warnings(incident, facts, place, [end])}`;
}

export function strayPlan(incident: Incident, facts: Facts, end: End): View {
  const place = placeOf(incident, facts);
  const one = (metres: number): View =>
    html`<li><b>${metresText([metres])}</b> <span class="hint">${kmText(spotAt(end, metres, place))}</span></li>`;
  return html`<ul class="card lines">${straysAt(end, incident, facts).map(one)}</ul>`;
}

/** What he tells the Station Master at the end. Whoever was recalled from a post lifted its single detonator. */
export function remainingDetonators(incident: Incident, facts: Facts): View {
  const place = placeOf(incident, facts);
  const row = (end: End): View => {
    const [planned, down] = [plannedAt(end, incident, facts), laidAt(end, incident)];
    const wasRecalled = facts.outcome !== "walked" && !["nobody", facts.gone].includes(facts[`post_${end}`]);
    const one = (metres: number): string => `${metresText([metres])} ${kmText(spotAt(end, metres, place))}`;
    const left = (metres: number[]): string =>
      without(metres, wasRecalled ? planned.slice(0, 1) : [])
        .map(one)
        .join(" · ");
    const unseen = facts[`${end}_by`] === "nobody" ? "" : left(mayLieAt(end, incident, facts));
    const ask = t("Ask whoever went out there. By the plan they are at {distances}", { distances: unseen });
    const none = planned.length ? t("Not known to be laid") : t("None on the rail");
    return html`<li><b>${end === "rear" ? t("Rear detonators") : t("Front detonators")}</b>
      <br />${left(down) || (unseen ? ask : none)}</li>`;
  };
  return html`<h2 class="small">${t("Left on the rail, as far as this phone knows")}</h2>
    <ul class="card lines">${REAR_FIRST.map(row)}</ul> ${adjacentInWords(incident, facts)}`;
}

/** An end's name with who protects it, and then its detonators. */
function endInWords(end: End, incident: Incident, facts: Facts): [string, ...string[]] {
  const [planned, laid] = [plannedAt(end, incident, facts), laidAt(end, incident)];
  const ahead = facts.trouble === "parted" ? t("Ahead of the rear portion") : t("Ahead of the train");
  const side = end === "rear" ? t("Behind the train") : ahead;
  const down = laid.length
    ? [t("Laid at {distances}", { distances: metresText(stillLaidAt(end, incident, facts)) })]
    : [];
  if (!planned.length) return [side, ...(laid.length ? down : [t("No detonators are needed.")])];
  // At first he needs to know who lays an end, and once the messenger has left, who keeps it.
  const who = (progress(incident).hasSetOut && facts[`post_${end}`]) || facts[`${end}_by`];
  const name = who && who === facts.me ? t("You") : partName(who) || t("Nobody can be spared");
  const wanted = [t("{count} detonators, at these distances:", { count: planned.length }), metresText(planned)];
  const isAsPlanned = together(laid, planned).length === planned.length && laid.length === planned.length;
  return [`${side}: ${name}`, ...(isAsPlanned ? [] : wanted), ...down];
}

export function planInWords(incident: Incident, facts: Facts): string[] {
  return REAR_FIRST.map((end) => endInWords(end, incident, facts).join(". ").replace(":.", ":"));
}

/** Until these are answered, any plan would be a guess. */
export function isPlanKnown(facts: Facts): boolean {
  const needsGauge = facts.rule === "6.03" && (facts.protect_rear === "yes" || facts.protect_front === "yes");
  const hasItsRule =
    facts.holds || facts.base_is || facts.authority || facts.unsure_system || facts.unsure_holds || facts.unsure_base;
  return Boolean(facts.trouble && hasItsRule && (facts.gauge || !needsGauge));
}

export function wholePlan(incident: Incident, facts: Facts): View {
  const row = (end: End): View => {
    const [side, ...detonators] = endInWords(end, incident, facts);
    const metres = together(plannedAt(end, incident, facts), laidAt(end, incident));
    const kms = metres.flatMap((one) => spotAt(end, one, placeOf(incident, facts)).km ?? []);
    const inKm = kms.length && kms.every((km) => km >= 0) ? t("km {km}", { km: kms.join(" · ") }) : "";
    return html`<p class=${end}>
      <b>${side}</b> ${detonators.map((words) => html`<span>${words}</span>`)} <span class="hint">${inKm}</span>
    </p>`;
  };
  return html`<figure class="card plan">${crewLine(incident, facts)} ${REAR_FIRST.map(row)}</figure>
    ${adjacentInWords(incident, facts)} ${warnings(incident, facts, placeOf(incident, facts), REAR_FIRST)}`;
}

/** For a screen of orders: the line, and under it one line for each end. */
export function planAtAGlance(incident: Incident, facts: Facts): View {
  const row = (end: End): View => {
    const [[side, ...rest], planned] = [endInWords(end, incident, facts), plannedAt(end, incident, facts)];
    return html`<p class=${end}><b>${side}</b> <span>${planned.length ? metresText(planned) : rest}</span></p>`;
  };
  return html`<figure class="card plan glance">${crewLine(incident, facts, true)} ${REAR_FIRST.map(row)}</figure>
    ${adjacentInWords(incident, facts)} ${warnings(incident, facts, placeOf(incident, facts), REAR_FIRST)}`;
}
