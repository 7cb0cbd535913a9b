// What the crew's phone believes, as a picture of the line. The train always faces right.
import type { Incident } from "../device/store";
import { partName } from "../guide/beliefs";
import { laidAt, plannedAt, together, without } from "../guide/detonators";
import { kmTo, type Place, placeOf } from "../guide/place";
import { believedIn, positionIn } from "../guide/position";
import { packOf } from "../kept/work";
import type { End, Facts } from "../pack/shapes";
import { stationName, t } from "../text/words";
import type { View } from "./controls";
import { lineDrawing, type Mark, type Terminus } from "./line";

// Detonators are laid 10 m apart within a group, and hundreds of metres apart between groups.
const GROUP_METRES = 50;

export function groupsOf(metres: number[]): number[][] {
  const groups: number[][] = [];
  metres.forEach((one, index) => {
    if (one - (metres[index - 1] ?? -GROUP_METRES * 2) > GROUP_METRES) groups.push([]);
    groups[groups.length - 1]?.push(one);
  });
  return groups;
}

function terminus(end: End, place: Place, facts: Facts): Terminus {
  const [station, km] = [place.stations[end], kmTo(end, place)];
  const notes = [
    km && t("{distance} km", { distance: km }),
    facts.base_is === end && t("Base station"),
    facts.help_from === end && t("Asked for help"),
  ];
  const unnamed = end === "rear" ? t("The station behind") : t("The station ahead");
  return { name: station ? stationName(station) : unnamed, note: notes.filter(Boolean).join(" · ") };
}

/** How far he has got, going by the steps that he has answered and the one that he is at. */
export function progress(incident: Incident): { hasSetOut: boolean; hasComeIn: boolean; isAtTrain: boolean } {
  const [{ path }, { step }] = [believedIn(incident), positionIn(incident)];
  const answered = new Set(path.map(({ step }) => step));
  const steps = packOf(incident).steps.filter(({ id }) => answered.has(id));
  // Whoever does not see the messenger off has nothing more to do until he is waiting.
  const isWaiting = ["wait", "finish"].includes(step?.phase ?? "finish");
  return {
    hasSetOut: isWaiting || steps.some(({ sends }) => sends.includes("messenger")),
    hasComeIn: steps.some(({ widget }) => widget === "coming-in"),
    isAtTrain:
      step?.where === "train" &&
      step.widget !== "walking-out" &&
      [step, ...steps].some(({ phase }) => phase !== "protect"),
  };
}

/** Whoever is recalled lifts the single detonator on his way in. */
export function stillLaidAt(end: End, incident: Incident, facts: Facts): number[] {
  const isBack = progress(incident).hasComeIn && facts[`goes_${end}`] === "yes";
  return without(laidAt(end, incident), isBack ? plannedAt(end, incident, facts).slice(0, 1) : []);
}

/** A bare one has only the train, the detonators and the stations' names. */
export function crewLine(incident: Incident, facts: Facts, isBare = false): View {
  const place = placeOf(incident, facts);
  const { hasSetOut, hasComeIn, isAtTrain } = progress(incident);
  const away = hasSetOut && facts.messenger_goes === "yes" && !facts.outcome ? facts.messenger : undefined;
  const nameOf = (part = ""): string[] => (part === facts.me ? [t("You")] : partName(part) ? [partName(part)] : []);
  // First each end has whoever lays it, and then whoever keeps it. An earlier release's pack decides no posts.
  const postAt = (end: End): string | undefined => {
    const who = (hasSetOut && facts[`post_${end}`]) || facts[`${end}_by`];
    const hasLeft = who === away || (who === facts.me && (hasComeIn || (!hasSetOut && isAtTrain && facts.comes_back)));
    return hasLeft ? undefined : who;
  };

  const outward = (end: End): Mark[] => {
    const [planned, down] = [plannedAt(end, incident, facts), laidAt(end, incident)];
    const isBack = hasComeIn && facts[`goes_${end}`] === "yes";
    const [laid, unlaid] = [stillLaidAt(end, incident, facts), without(planned, down)];
    const sizes = (metres: number[]): number[] => groupsOf(together(metres, [])).map(({ length }) => length);
    const groups = (metres: number[]): number[] => (end === "rear" ? sizes(metres).reverse() : sizes(metres));
    const isOthers = facts[`goes_${end}`] !== "yes";
    const marks: (Mark | false)[] = [
      laid.length > 0 && {
        kind: "detonators",
        groups: groups(laid),
        isLaid: true,
        tone: "good",
        label: t("{count} laid", { count: laid.length }),
      },
      unlaid.length > 0 && {
        kind: "detonators",
        groups: groups(unlaid),
        tone: "warn",
        label: isOthers && facts.began ? t("Not known to be laid") : t("Not laid yet"),
      },
    ];
    const shown = marks.filter((mark) => mark !== false);
    const outermost = shown[shown.length - 1];
    // A messenger who walks toward a following train holds the rear, and is drawn further out.
    const isWalked = away && away === facts[`post_${end}`];
    if (outermost && planned.length && !isBack && !isWalked) {
      outermost.people = nameOf(postAt(end));
      if (!outermost.people.length) Object.assign(outermost, { people: [t("Nobody")], isEmptyPost: true });
    }
    return [
      ...shown,
      ...(away && facts.help_from === end ? [{ kind: "person", people: nameOf(away) } satisfies Mark] : []),
    ];
  };

  const isOut = (part: string): boolean =>
    part === away || (["rear", "front"] as End[]).some((end) => postAt(end) === part);
  const isThere = (part: string): boolean =>
    part === "pilot-guard" ? facts.holds === part : facts[`with_${part.replace("-", "_")}`] === "yes";
  const aboard = ["guard", "pilot-guard", "assistant", "loco-pilot"].filter((part) => isThere(part) && !isOut(part));
  const crewOf = (people: string[]): Partial<Mark> =>
    people.length ? { people } : { people: [t("Nobody")], isEmptyPost: true };
  const { engine_km, rear_km, train } = incident.details;
  const kms = [rear_km, engine_km].filter(Boolean).join(" – ");
  const standing = { label: train || t("Train"), note: kms && t("km {km}", { km: kms }) };
  const engineCrew = aboard.filter((part) => part !== "guard").flatMap(nameOf);
  const marks: Mark[] =
    facts.trouble === "parted"
      ? [
          ...outward("rear").reverse(),
          { kind: "wagons", ...standing, label: t("Rear portion") },
          ...outward("front"),
          { kind: "train", facing: "right", ...crewOf(engineCrew), label: t("Front portion") },
        ]
      : [
          ...outward("rear").reverse(),
          { kind: "train", facing: "right", ...crewOf(aboard.flatMap(nameOf)), ...standing },
          ...outward("front"),
        ];
  const [left, right] = [terminus("rear", place, facts), terminus("front", place, facts)];
  if (!isBare) return lineDrawing({ left, right, marks });
  const bare = marks.map(({ people: _people, isEmptyPost: _isEmpty, label: _label, note: _note, ...mark }) => mark);
  return lineDrawing({ left: { name: left.name }, right: { name: right.name }, marks: bare });
}
