// The duty's code, as crewapp/station/duty_code.py writes it. It has no signature, and `readCode` refuses it.
import type { Duty } from "../device/store";

export type DutyCode = Pick<Duty, "section" | "to" | "train" | "kind">;

const PREFIX = "CRWD:";
export const TRAIN_KINDS = ["passenger", "goods"];

export function readDuty(text: string): DutyCode | undefined {
  if (!text.startsWith(PREFIX)) return undefined;
  const {
    section = "",
    to = "",
    train,
    train_kind,
  } = Object.fromEntries(new URLSearchParams(text.slice(PREFIX.length)));
  const kind = TRAIN_KINDS.find((one) => one === train_kind);
  return train && to && section.split("-").includes(to) ? { section, to, train, ...(kind && { kind }) } : undefined;
}
