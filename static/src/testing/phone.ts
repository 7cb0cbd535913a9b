// A crew's phone without its screens: the real logic, worked by the ids of steps and choices.
import { type Code, readCode } from "../code/code";
import type { Details, Incident, Things } from "../device/store";
import { type Belief, beliefsOf } from "../guide/beliefs";
import type { Amendment } from "../guide/changing";
import { amend, answer, askForPaper, start, update } from "../guide/incident";
import { join, joiningCode } from "../guide/joining";
import { believedIn, positionIn } from "../guide/position";
import { applicable } from "../guide/walker";
import { things } from "../kept/things";
import { incidents, records } from "../kept/work";
import type { Choice, Facts, Section, Step } from "../pack/shapes";

function section(base: string, far: string, system: string, gauge: string): Section {
  const station = (code: string, km: number) => ({
    code,
    name: code,
    name_hi: "",
    phone: `0${code.charCodeAt(0)}`,
    km,
  });
  return { code: `${base}-${far}`, system, gauge, detonators: [], ends: [station(base, 0), station(far, 14)] };
}

export const SECTIONS = [
  section("AIT", "KNH", "one-train", "BG"),
  section("NRL", "JTT", "staff-ticket", "NG"),
  section("JTT", "WTP", "staff-ticket", "BG"),
  section("ONR", "KXT", "pilot-guard", "MG"),
];

export const TYPED = { train: "101", engine_km: "7.4", rear_km: "", cause: "no-power" };

export function forgetEverything(): void {
  incidents.clear();
  records.clear();
}

export class Phone {
  private constructor(private readonly id: string) {}

  /** `kept` is what the phone held beforehand, such as a duty. */
  static async stopped(kept: Things = {}): Promise<Phone> {
    const sections = { sections: SECTIONS, demo: false, control: "139", time: 0 };
    Object.assign(things, { sections, lastPart: undefined, duty: undefined }, kept);
    // Each test phone shares this one store, so the others' incidents are put out of its sight.
    const others = [...incidents.values()];
    incidents.clear();
    await start(() => undefined);
    const [own = ""] = incidents.keys();
    for (const other of others) incidents.set(other.id, other);
    return new Phone(own);
  }

  get incident(): Incident {
    return incidents.get(this.id) as Incident;
  }

  get step(): Step | undefined {
    return positionIn(this.incident).step;
  }

  get facts(): Facts {
    return believedIn(this.incident).facts;
  }

  get choices(): Choice[] {
    return applicable(this.step?.choices ?? [], positionIn(this.incident).facts);
  }

  belief(id: string): Belief | undefined {
    return beliefsOf(this.incident).find((one) => one.id === id);
  }

  paper(kind: string): Code | null {
    return readCode(this.incident.documents[kind]);
  }

  /** Types what the step's form asks for, and taps. `chosen` may be a section's code. */
  async tap(chosen: string, typed: Partial<Details> = TYPED): Promise<void> {
    const section = SECTIONS.find(({ code }) => code === chosen);
    const id = section?.system ?? chosen;
    if (!this.choices.some((choice) => choice.id === id)) throw new Error(`${this.step?.id} does not offer ${id}`);
    const { widget, document } = this.step as Step;
    if (widget === "asking" && document && id !== "without") {
      // The station is chosen on the form, which is still there until its paper has been written.
      if (["rear", "front", "unknown"].includes(id)) return answer(this.incident, id);
      const at = this.step;
      if (!this.paper(document) || !this.incident.details.cause) await this.write(document, typed);
      if (this.step !== at) return;
    }
    await answer(this.incident, id, { section });
  }

  /** As on the form. What the phone has already is left as it is. */
  async write(kind: string, typed: Partial<Details> = TYPED): Promise<void> {
    const isOnForm = (name: string): boolean => name !== "cause" || (this.facts.trouble ?? "disabled") === "disabled";
    const blank = Object.entries(typed).filter(([name]) => isOnForm(name) && !this.incident.details[name as "train"]);
    await this.amend({ id: "particulars", details: Object.fromEntries(blank), isEarly: true });
    await askForPaper(this.incident, kind);
  }

  /** Goes on, with a full crew, until that step is showing. It gives the first of these answers that is offered, or else the first choice. */
  async goTo(stepId: string, ...preferred: string[]): Promise<Phone> {
    while (this.step?.id !== stepId) {
      if (!this.step) throw new Error(`it ended without ${stepId}`);
      const offered = [
        ...this.choices.map(({ id }) => id),
        ...(this.step.widget === "sections" ? SECTIONS.map(({ code }) => code) : []),
      ];
      await this.tap(["full", ...preferred].find((id) => offered.includes(id)) ?? (offered[0] as string));
    }
    return this;
  }

  amend(amendment: Amendment): Promise<void> {
    return amend(this.incident, amendment);
  }

  /** As on the Situation screen, by the option's id, such as "gauge:NG". */
  async change(id: string): Promise<void> {
    const option = this.belief(id.split(":")[0] as string)?.options?.find(({ amendment }) => amendment.id === id);
    if (!option) throw new Error(`the Situation screen does not offer ${id}`);
    await this.amend(option.amendment);
  }

  code(): Promise<Code> {
    return joiningCode(this.incident);
  }

  scan(code: Code, taken?: string[]): Promise<void> {
    return join(this.incident, code, taken);
  }

  edit(change: (draft: Incident) => void): Promise<void> {
    return update(this.incident, change);
  }
}
