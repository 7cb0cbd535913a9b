// What is said when the phone's clock was changed in mid-stop, and the way to put the count right.
import { html, nothing } from "lit-html";
import type { Incident } from "../device/store";
import { correctTimeStood } from "../guide/clock-jumps";
import { asCode } from "../text/typed";
import { spanText, t } from "../text/words";
import { button, fold, notice, remember, scratch, textField, type View } from "./controls";

export function timeStoodCorrection(incident: Incident): View {
  const correct = (): unknown => {
    const minutes = asCode(scratch.get("minutes") ?? "");
    const isNumber = /^\d{1,4}$/.test(minutes);
    remember("minutes-problem", isNumber ? "" : t("Give a whole number of minutes."));
    return isNumber && correctTimeStood(incident, Number(minutes));
  };
  const form =
    (): View => html`${textField("minutes", t("Minutes since the train stopped"), "", (text) => scratch.set("minutes", text), { problem: scratch.get("minutes-problem") })}
    ${button(t("Count from this"), correct)}`;
  return fold(t("Correct the time stood"), form, "time-stood");
}

export function clockJumpWarning(incident?: Incident): View {
  if (!incident?.clockJump) return nothing;
  const { seconds, isUnknown } = incident.clockJump;
  const span = spanText(seconds);
  const jump =
    seconds < 0
      ? t("This phone’s clock went back by {span}.", { span })
      : t("This phone’s clock jumped ahead by {span}.", { span });
  const count = isUnknown
    ? t("It cannot tell how long the train has stood, so it gives every timed warning now.")
    : t("The longer count is kept.");
  return notice("warn", html`${jump} ${count} ${timeStoodCorrection(incident)}`);
}
