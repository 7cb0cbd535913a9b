// Changing one answer. He is shown what it alters and who must be told before anything changes.
import { html, nothing } from "lit-html";
import type { Incident } from "../device/store";
import { beliefsOf } from "../guide/beliefs";
import { type Amendment, amended, choosingSection, goingBackTo } from "../guide/changing";
import { whoToTell } from "../guide/consequences";
import { amend, goBack } from "../guide/incident";
import { stationNames } from "../guide/place";
import { believedIn, positionIn } from "../guide/position";
import { sections } from "../kept/things";
import type { Station } from "../pack/shapes";
import { sectionName, stationName, t } from "../text/words";
import { badge, button, heading, link, option, remember, scratch, type View } from "../widgets/controls";
import { screen } from "../widgets/layout";
import { isPlanKnown, planInWords } from "../widgets/plan";
import { sectionButtons } from "../widgets/section-buttons";
import { inWords } from "./log";
import { tellingList } from "./reminders";
import { leaveFor, routeOf } from "./routes";

function planOf(incident: Incident): string[] {
  const { facts } = believedIn(incident);
  return isPlanKnown(facts) ? planInWords(incident, facts) : [];
}

export function whatFollows(before: Incident, after: Incident): View {
  const [was, now] = [beliefsOf(before), beliefsOf(after)];
  const changed = was.flatMap(({ id, name, value, choice }) => {
    const same = now.find((belief) => belief.id === id);
    const next = same?.value;
    return next === value || (choice && choice === same?.choice)
      ? []
      : html`<li><small>${name}</small> <s>${value}</s> <b>${next ?? t("Asked again if it is needed")}</b></li>`;
  });
  const plan = planOf(after).filter((words) => !planOf(before).includes(words));
  const [{ step, facts }, who] = [positionIn(after), whoToTell(before, after)];
  const next = step && step !== positionIn(before).step && t(step.title, stationNames(after, facts));
  return html`<section class="card follows" aria-live="polite">
    <h2>${t("What this changes")}</h2>
    <ul class="lines">
      ${changed} ${plan.map((words) => html`<li><small>${t("The plan becomes")}</small> <b>${words}</b></li>`)}
      <li><small>${t("Your next step")}</small> <b>${next || t("The same as now")}</b></li>
    </ul>
    <h2>${t("Who must be told, and what must be undone")} ${who.length ? badge("precaution") : nothing}</h2>
    ${who.length ? tellingList(who) : html`<p>${t("Nobody, and nothing")}</p>`}
  </section>`;
}

function confirming(incident: Incident, title: string, amendment: Amendment, cancel: () => unknown): View {
  return screen(
    html`${heading(title)} <p>${t("Nothing has changed yet.")}</p>`,
    html`<div class="pair">
      ${button(t("Leave it as it was"), cancel)}
      ${button(t("Make this change"), () => amend(incident, amendment).then(() => leaveFor(incident)), "primary")}
    </div>`,
    whatFollows(incident, amended(incident, amendment)),
  );
}

/** `chosen` is the index of an option, or a section's code with the station that the train was going `to`. */
export function changeScreen(incident: Incident, id: string, chosen = "", to = ""): View | undefined {
  const belief = beliefsOf(incident).find((one) => one.id === id);
  if (!belief) return undefined;
  const cancel = (): void => leaveFor(incident, "situation");
  const choose = (which: string): void => leaveFor(incident, `change/${id}/${encodeURIComponent(which)}`);
  const section = sections().find(({ code }) => encodeURIComponent(code) === chosen) ?? null;
  const amendment =
    chosen && (belief.options ? belief.options[Number(chosen)]?.amendment : choosingSection(section, to));
  // The old direction means nothing on another section, so the new one is asked with it.
  if (section && !to && section.code !== incident.section?.code && incident.section) {
    const way = (end: Station): View =>
      button(
        t("Towards {station}", { station: stationName(end) }),
        () => leaveFor(incident, `change/${id}/${chosen}/${end.code}`),
        "answer",
      );
    return screen(html`${heading(t("Which way was the train going?"))} <p>${sectionName(section)}</p>`, [
      section.ends.map(way),
      button(t("Leave it as it was"), cancel),
    ]);
  }
  if (amendment) return confirming(incident, t("Make this change?"), amendment, cancel);
  const offered = belief.options
    ? belief.options.map(({ label, hint, isCurrent }, index) =>
        option(label, isCurrent, () => (isCurrent ? cancel() : choose(`${index}`)), hint),
      )
    : [
        sectionButtons(({ code }) => choose(code)),
        button(t("It is not listed, or I don’t know"), () => choose("-"), "answer"),
      ];
  return screen(
    html`${heading(belief.question ?? "")} <p>${t("The phone has: {answer}", { answer: belief.value })}</p>
      <div class="choices">${offered}</div>`,
    button(t("Leave it as it was"), cancel),
  );
}

export function answerAgainScreen(incident: Incident, stepId: string): View | undefined {
  const entry = believedIn(incident).path.find(({ step }) => step === stepId);
  if (!entry) return undefined;
  const title = t("Go back to “{step}”?", { step: inWords(incident, entry).step });
  return confirming(incident, title, goingBackTo(entry, incident), () => leaveFor(incident, "situation"));
}

/** Back takes an answer out of force, but must not make the phone forget a detonator that is on the rail. */
export function goBackOneStep(incident: Incident): unknown {
  const { last } = positionIn(incident);
  if (!last) return location.assign(incident.drill ? "#drills" : "#");
  return last.laid ? remember("unsaying", scratch.get("unsaying") ? "" : "asked") : goBack(incident);
}

export function unsayingScreen(incident: Incident): View | undefined {
  const { last } = positionIn(incident);
  if (!last || !scratch.get("unsaying")) return undefined;
  const { step, answer } = inWords(incident, last);
  return screen(
    html`${heading(t("Was this answer a mistake?"))}
      <p class="card"><span class="hint">${step}</span><br /><b>${answer}</b></p>
      <p>${t("The phone must know which detonators are really on the rail.")}</p>`,
    html`${button(t("Yes, I tapped it by mistake"), () => goBack(incident), "answer")}
      ${link(t("No, but an earlier answer is wrong"), routeOf(incident, "situation"), "answer")}
      ${button(t("No, stay where I was"), () => remember("unsaying", ""), "answer")}`,
  );
}
