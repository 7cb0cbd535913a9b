// What the crew tells us about the train. Each keystroke is saved.
import { html, nothing } from "lit-html";
import { fieldOf } from "../code/payload";
import type { Details, Incident } from "../device/store";
import { saying } from "../guide/changing";
import { laidAt, plannedAt, together, without } from "../guide/detonators";
import { OWN_PROCEDURE, problemsOf } from "../guide/documents";
import { doubtAbout, fixOnTheTrain } from "../guide/doubts";
import { amend, update } from "../guide/incident";
import { hasWritten } from "../guide/papers";
import { ENDS, fitsAnswers, placeOf } from "../guide/place";
import { sections } from "../kept/things";
import { packOf } from "../kept/work";
import type { Facts, Section } from "../pack/shapes";
import { routeOf } from "../screens/routes";
import { lengthOf, tidy } from "../text/typed";
import { label, stationName, t } from "../text/words";
import { button, fold, link, notice, radios, remember, scratch, textField, tickBox, type View } from "./controls";
import { sectionPicker } from "./sections";

type Typed = Exclude<keyof Details, "given_at">;

/** The incident with the correction that is being typed. */
export const asTyped = (incident: Incident): Incident => ({ ...incident, ...incident.correcting });

/** Once a paper has been written, typing begins a correction, and nothing changes until that is issued. */
export function setting(incident: Incident, name: Typed): (value: string) => Promise<void> {
  return (value) =>
    update(incident, (draft) => {
      const isOnPaper = hasWritten(draft) && name !== "their_name";
      if (isOnPaper) draft.correcting ??= { details: { ...draft.details }, section: draft.section };
      (draft.correcting ?? draft).details[name] = value;
      if (name === "train") draft.trainIsScanned = false;
    });
}

/** An empty field is complained of only after a try at going on. */
export function problemWith({ details }: Incident, name: Typed): string | undefined {
  return problemsOf(details, scratch.get("tried")?.split(" ") ?? [])[name];
}

export function detail(
  incident: Incident,
  name: Typed,
  more: Parameters<typeof textField>[4] = {},
  words = t(fieldOf(name).label),
): View {
  return textField(name, words, incident.details[name] ?? "", setting(incident, name), {
    ...more,
    problem: problemWith(incident, name),
  });
}

const doubted = ({ details }: Incident, doubt: string): string => [doubt, details.engine_km, details.rear_km].join();

/** A doubted place is questioned at the first try at going on, and kept at the second. */
export function mayGoOn(incident: Incident, facts: Facts, needed: string[]): boolean {
  const doubt = doubtAbout(incident, facts, fixOnTheTrain(incident));
  const isWhole = !Object.keys(problemsOf(incident.details, needed)).length;
  if (isWhole && (!doubt || scratch.get("questioned") === doubted(incident, doubt))) return true;
  if (isWhole && doubt) scratch.set("questioned", doubted(incident, doubt));
  remember("tried", needed.join(" "));
  document.querySelector(".error")?.closest(".field")?.querySelector<HTMLElement>("input, select")?.focus();
  if (isWhole) document.querySelector(".actions")?.scrollIntoView({ block: "end" });
  return false;
}

export function doubtQuestion(incident: Incident, facts: Facts): View {
  const doubt = doubtAbout(incident, facts, fixOnTheTrain(incident));
  if (!doubt || scratch.get("questioned") !== doubted(incident, doubt)) return nothing;
  const [one, other] = placeOf(incident, facts).section?.ends.map(({ km }) => km ?? 0) ?? [];
  const why =
    doubt === "outside"
      ? t("The section runs from km {one} to km {other}.", { one: one ?? 0, other: other ?? 0 })
      : label(doubt);
  const towards = placeOf(incident, facts).stations.front;
  const belief = facts.base_is ? "direction" : "towards";
  const heading = html`<p>${t("The phone has the train going towards {station}. If that is the mistake, change it.", { station: towards ? stationName(towards) : "" })}</p>
    ${link(t("Change the direction"), routeOf(incident, `change/${belief}`))}`;
  return notice(
    "warn",
    html`<p><b>${t("Is this right?")}</b> ${why}</p> ${doubt === "reversed" && towards ? heading : nothing}
      <p>${t("To keep these figures, tap the button again. The advice will then warn the station that they may be wrong.")}</p>`,
    "alert",
  );
}

/** Once the section is known only the direction is asked here. The Situation screen can change both. */
function sectionField(incident: Incident, facts: Facts): View {
  // The incident's own copy is kept, because a newer pack must not change it.
  const { section } = placeOf(incident, facts);
  if (section && !scratch.has("choosing")) {
    if (section.system === "one-train" || (incident.details.to && !scratch.has("heading"))) return nothing;
    scratch.set("heading", "asked");
    const ways = section.ends.map((end): [string, string] => [
      end.code,
      t("Towards {station}", { station: stationName(end) }),
    ]);
    return radios("to", t("Which way was the train going?"), ways, incident.details.to, setting(incident, "to"));
  }
  scratch.set("choosing", "yes");
  const listed = sections().filter((one) => fitsAnswers(one, facts));
  const choose = (chosen: Section | undefined, to: string): unknown =>
    update(incident, (draft) => {
      const typed = draft.correcting ?? draft;
      [typed.section, typed.details.to] = [chosen, to];
    });
  return section || listed.length ? sectionPicker(listed, section, incident.details.to, choose) : nothing;
}

function kmFields(incident: Incident, facts: Facts, isFirst: boolean): View {
  const { mustAsk, spans } = placeOf(incident, facts);
  const front = facts.trouble === "parted" ? t("Front of the rear portion, km") : undefined;
  const kmRuns: [string, string][] = [
    ["up", t("They rise")],
    ["down", t("They fall")],
  ];
  const hasMast = ENDS.some((end) => spans[end]?.givesDistance === false);
  return html`${detail(incident, "engine_km", { hint: t("Type a km such as 12.4, or a post such as 12/4."), isFirst }, front)} ${detail(incident, "rear_km")}
    ${hasMast ? html`<p class="hint">${t("A post gives a distance only on a line with hectometre posts.")}</p>` : nothing}
    ${mustAsk && incident.correcting ? radios("km_runs", t("Km figures in the direction of travel"), kmRuns, incident.details.km_runs, setting(incident, "km_runs")) : nothing}`;
}

export function whereItIs(incident: Incident, facts: Facts): View {
  const hasTrain = Boolean(incident.details.train);
  return html`${detail(incident, "train", { capitals: true, isFirst: !hasTrain })} ${sectionField(incident, facts)}
    ${kmFields(incident, facts, hasTrain && !incident.details.engine_km)} ${doubtQuestion(incident, facts)}`;
}

/** The advice lists an end's detonators only if someone has said that they are laid. */
export function othersDetonators(incident: Incident, facts: Facts): View[] {
  const words = {
    front: t("I know that the front detonators are laid"),
    rear: t("I know that the rear detonators are laid"),
  };
  return ENDS.filter((end) => facts[`protect_${end}`] === "yes" && facts[`goes_${end}`] === "no").map((end) => {
    const [laid, planned] = [laidAt(end, incident), plannedAt(end, incident, facts)];
    const say = (areLaid: boolean): unknown =>
      amend(incident, { ...saying(end, (areLaid ? together : without)(laid, planned)), isEarly: true });
    return tickBox(words[end], !without(planned, laid).length, say);
  });
}

export function noteAndName(incident: Incident): View {
  const hint = t("{used} of {limit} characters", {
    used: lengthOf(tidy(incident.details.note)),
    limit: fieldOf("note").limit,
  });
  return html`${detail(incident, "note", { hint })} ${detail(incident, "name", {}, t("Your name"))}
    ${detail(incident, "engine", { capitals: true })}`;
}

export function causeButtons(incident: Incident, chosen: (cause: string) => unknown): View {
  const hasProblem = ["note", "name", "engine"].some((name) => name in problemsOf(incident.details));
  const causes = packOf(incident).causes.filter((cause) => !OWN_PROCEDURE.includes(cause));
  return html`<div class="choices causes">${causes.map((cause) => button(label(cause), () => chosen(cause), "answer"))}</div>
    ${hasProblem && !scratch.get("note") ? noteAndName(incident) : fold(t("Add a note, or your name"), () => noteAndName(incident), "note")}`;
}

/** Everything at once: for a correction, and for an incident begun on the first release. */
export function particulars(incident: Incident, facts: Facts): View {
  const { causes, shared } = packOf(incident);
  const offered = causes
    .filter((cause) => !shared || !OWN_PROCEDURE.includes(cause))
    .map((cause): [string, string] => [cause, label(cause)]);
  const cause = radios(
    "cause",
    t("Cause"),
    offered,
    incident.details.cause,
    setting(incident, "cause"),
    problemWith(incident, "cause"),
  );
  return html`${whereItIs(incident, facts)} ${facts.trouble === "disabled" ? cause : nothing} ${noteAndName(incident)}`;
}
