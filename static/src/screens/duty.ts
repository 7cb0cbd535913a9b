// Today's duty. Each change is saved as it is made.
import { html, nothing } from "lit-html";
import { type DutyCode, TRAIN_KINDS } from "../code/duty";
import { language } from "../device/preferences";
import { type Duty, phoneTime } from "../device/store";
import { tooLong } from "../guide/documents";
import { choicesOf } from "../guide/drill";
import { currentDuty } from "../guide/incident";
import { keepThings, sections, things } from "../kept/things";
import { shipped } from "../pack/shipped";
import { asCode } from "../text/typed";
import { label, t } from "../text/words";
import { button, heading, link, radios, textField, type View } from "../widgets/controls";
import { sectionPicker } from "../widgets/sections";

function dutyOrBlank(): Duty {
  return currentDuty() ?? { section: "", to: "", train: "", crew: "", role: things.identity?.person.role ?? "", savedAt: 0 };
}

export function saveDuty(changed: Partial<Duty>): Promise<void> {
  return keepThings({ duty: { ...dutyOrBlank(), ...changed, savedAt: phoneTime() } });
}

/** From a ticket or a duty's code. What was said of another train is not true of this one. */
export async function takeDuty(scanned: DutyCode): Promise<void> {
  const isSameTrain = asCode(dutyOrBlank().train) === scanned.train;
  await saveDuty({ ...(!isSameTrain && { crew: "", kind: "", engine: "" }), ...scanned });
  location.hash = "duty";
}

export function dutyScreen(): View {
  const duty = dutyOrBlank();
  const section = sections().find(({ code }) => code === duty.section);
  const set = (name: keyof Duty) => (value: string) => saveDuty({ [name]: value });
  const worded = (choices: { id: string; label: string }[]): [string, string][] => choices.map(({ id, label }) => [id, t(label)]);
  const clear = async (): Promise<void> => {
    await keepThings({ duty: undefined });
    location.hash = "";
  };
  return html`${heading(t("Today’s duty"))}
    <p>${t("Fill this in when you sign on, and a breakdown needs fewer answers. It is optional, and lapses after 12 hours.")}</p>
    ${sectionPicker(sections(), section, duty.to, (chosen, to) => saveDuty({ section: chosen?.code ?? "", to }))}
    ${textField("train", t("Train"), duty.train, set("train"), { capitals: true, problem: tooLong("train", asCode(duty.train)) })}
    ${textField("engine", t("Engine number"), duty.engine ?? "", set("engine"), { capitals: true, problem: tooLong("engine", asCode(duty.engine ?? "")) })}
    ${radios("kind", t("Kind of train"), TRAIN_KINDS.map((kind) => [kind, label(kind)]), duty.kind ?? "", set("kind"))}
    ${radios("crew", t("Crew"), worded(shipped.crews), duty.crew, set("crew"))}
    ${radios("role", t("Who are you?"), worded(choicesOf(shipped, "role")), duty.role, set("role"))}
    <div class="choices">
      ${link(t("Done"), "#", "primary")}
      ${section && things.identity ? link(t("Pocket card (PDF)"), `/pocket-cards/${section.code}.pdf?part=${duty.role}&language=${language()}`, "", t("Needs a network")) : nothing}
      ${section && things.identity ? link(t("Blank forms (PDF)"), `/pocket-cards/${section.code}/pad.pdf`, "", t("Needs a network")) : nothing}
      ${button(t("Clear the duty"), clear)}
    </div>`;
}
