// Who must be told of a change, and what must be undone. These are the app's precautions: the rules assume that nobody slips.
import { correctionOf } from "../chain/standing";
import type { Incident } from "../device/store";
import { packOf } from "../kept/work";
import type { Facts } from "../pack/shapes";
import { t } from "../text/words";
import { helpStation } from "./changing";
import { laidAt, plannedAt, without } from "./detonators";
import { carriedBy, contentFor, saysTheSame } from "./documents";
import { ownPaper } from "./papers";
import { ENDS } from "./place";
import { believedIn, positionIn } from "./position";
import { asPlace } from "./posts";
import { answerTo, topicsOf } from "./topics";
import { plannedMetres } from "./walker";

export const WHO_TO_TELL: Record<string, () => string> = {
  crew: () => t("Tell the rest of the crew what has changed, or let them scan your code."),
  followed: () => t("Another train may be following you. Tell the whole crew, and see to the rear first."),
  "other-rules": () =>
    t(
      "The other phone follows another edition of the railway’s rules. Agree with him now on the recall signal, and where your orders differ, take the stricter.",
    ),
  "his-phone": () =>
    t("You kept your own answer. Let the other person scan your code, so that his phone is put right."),
  advice: () => t("The advice is written again, and the Station Master must be given the correction."),
  "other-station": () => t("Tell the station that you first asked that help is now being asked from another station."),
  "no-help": () => t("Tell the Station Master that the train does not need help after all."),
  messenger: () =>
    t(
      "Someone may already have left for help, on the old plan. Call him back or get word to him. Until you have, expect an engine from either end.",
    ),
  "turn-back": () =>
    t(
      "You had already set out for help, on the old plan. Tell your crew where you are, and go back to the train. Your new orders start from there.",
    ),
  "come-in": () =>
    t(
      "An end that you laid is no longer yours. If you are out there, leave its detonators on the rail for now, and go back to the train.",
    ),
  "new-distances": () => t("The distances at the other end have changed too. Give them to the man who lays it."),
  "call-in": () =>
    t(
      "If someone has gone out to an end that no longer needs protecting, call him back. Ask what he has laid, and record it under Situation.",
    ),
  instruction: () => t("Tell the man who holds your written instruction that you are no longer going."),
};

/** Whether the train has to stay until a station has been told. */
export function isStranded(facts: Facts): boolean {
  return ["disabled", "parted", "no-authority", "rolling"].includes(facts.trouble ?? "") && facts.authority !== "lost";
}

export const hasYetToProtect = (facts: Facts): boolean =>
  !facts.began || ENDS.some((end) => facts[`goes_${end}`] === "yes" && !facts[`${end}_laid`]);

/** The station may have the advice as soon as it is written, because the phone uploads it. */
export function hasAskedForHelp(incident: Incident): boolean {
  const { facts } = believedIn(incident);
  return Boolean(incident.helpWasAsked || ownPaper(incident, "advice") || facts.advised === "yes");
}

/** Whether he carries another's advice or memo that has been corrected, or no longer says what this phone believes. */
export function carriesOutdatedPaper(incident: Incident): boolean {
  const { facts } = believedIn(incident);
  const paper = facts.part === "goes" && facts.messenger_goes === "yes" && !facts.rides && carriedBy(incident);
  if (!paper || paper.document.incident === incident.id) return false;
  if (correctionOf(paper.digest, paper)) return true;
  const says = paper.document;
  const { engine_km, rear_km } = incident.details;
  const own = {
    help_from: facts.help_from,
    holds: facts.holds,
    engine_km: asPlace(engine_km),
    rear_km: asPlace(rear_km),
  };
  return Object.entries(own).some(([name, value]) => value && says[name] && says[name] !== value);
}

/** What the crew must agree on, in a form that can be compared. */
function crewsView(incident: Incident): string {
  const { facts } = believedIn(incident);
  const answers = topicsOf(packOf(incident)).map((topic) => answerTo(topic, facts)?.sets);
  const { train, to, engine_km, rear_km } = incident.details;
  const detonators = ENDS.map((end) => laidAt(end, incident));
  return JSON.stringify([answers, incident.section?.code, train, to, engine_km, rear_km, detonators]);
}

/** A changed station asks again whether he goes, and that is no reason to say that he does not. */
const mayGo = ({ going, must_man_engine, part }: Facts): boolean =>
  going ? going === "yes" : must_man_engine === "yes" && part === "goes";

/** Keys of WHO_TO_TELL. */
export function whoToTell(before: Incident, after: Incident): string[] {
  const [{ facts: was, path }, { facts: now }] = [believedIn(before), believedIn(after)];
  const sent = packOf(before).steps.filter(
    ({ id, sends, document }) =>
      (sends.includes("messenger") || (document === "memo" && was.part !== "goes")) &&
      path.some(({ step }) => step === id),
  );
  const isAlone =
    [now.with_guard, now.with_assistant, now.with_loco_pilot].filter((there) => there === "yes").length < 2;
  const [advice, content] = [ownPaper(before, "advice"), contentFor("advice", after, now)];
  const [asked, nowAsked] = [helpStation(before, was), helpStation(after, now)];
  const isOtherStation = asked && after.section ? asked !== nowAsked : was.help_from !== now.help_from;
  const errand = (incident: Incident, facts: Facts): string => {
    const toLay = facts.messenger_is_out === "yes" && plannedMetres(packOf(incident), incident, facts);
    return [facts.messenger_goes, facts.messenger, facts.help_from, facts.carries_staff, toLay].join();
  };
  // On one train only, those who stay have no step that sees him off.
  const isWaitingForHim =
    was.messenger_goes === "yes" && was.part !== "goes" && positionIn(before).step?.phase === "wait";
  const isOtherErrand =
    (sent.length || isWaitingForHim) && (isOtherStation || errand(before, was) !== errand(after, now));
  const needs = {
    followed: was.began && was.followed === "no" && now.followed === "yes",
    crew: was.began && !isAlone && crewsView(before) !== crewsView(after),
    advice: advice && isStranded(now) && !(content && saysTheSame(content, advice)),
    "other-station": was.advised === "yes" && isStranded(now) && isOtherStation,
    "no-help": hasAskedForHelp(before) && isStranded(was) && !isStranded(now),
    messenger: isOtherErrand && was.part !== "goes",
    "turn-back": isOtherErrand && was.part === "goes",
    "come-in": ENDS.some(
      (end) =>
        laidAt(end, before).length &&
        was[`goes_${end}`] === "yes" &&
        now[`goes_${end}`] === "no" &&
        !was.comes_back &&
        !sent.length,
    ),
    "new-distances":
      was.began &&
      ENDS.some((end) => {
        const [old, wanted] = [plannedAt(end, before, was), plannedAt(end, after, now)];
        return now[`goes_${end}`] === "no" && old.length && without(wanted, [...old, ...laidAt(end, after)]).length;
      }),
    "call-in":
      was.began &&
      ENDS.some(
        (end) => was[`protect_${end}`] === "yes" && now[`protect_${end}`] !== "yes" && was[`goes_${end}`] === "no",
      ),
    instruction: ownPaper(before, "instruction") && mayGo(was) && !mayGo(now),
  };
  return Object.entries(needs).flatMap(([who, isNeeded]) => (isNeeded ? who : []));
}
