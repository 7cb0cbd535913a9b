// The warnings that stand above every screen.
import { html, nothing } from "lit-html";
import { status } from "../app/status";
import { reliefPaper } from "../chain/following";
import { compared, correctionOf } from "../chain/standing";
import { sleepWarning } from "../device/ringing";
import { canSpeak } from "../device/voice";
import { underWay } from "../guide/incident";
import { seriousDrift, things } from "../kept/things";
import { spanText, t } from "../text/words";
import { badge, notice, scratch, type View } from "../widgets/controls";
import { numberOf, whatIsCorrected } from "../widgets/paper";
import { clockJumpWarning } from "../widgets/time-stood";
import { isAskingSameStop } from "./same-stop";

function misinformed(): View {
  const paper = reliefPaper();
  const correction = paper && correctionOf(paper.digest, paper);
  if (!correction) return nothing;
  const kms = compared(paper.document, correction);
  const places = kms.km.includes(";")
    ? whatIsCorrected(paper.document, correction)
    : t("It says km {was}. The train is now reported at km {km}.", kms);
  const words = html`<b>${t("Your paper {number} is superseded.", { number: numberOf(paper.document) })}</b> ${places}
    ${t("If you have not left, get the new paper. If you have, be ready to stop at once, and ask the Station Master or Control.")} ${badge("precaution")}`;
  return notice("bad", words, "alert");
}

export function warnings(isInIncident: boolean): View {
  const drift = seriousDrift();
  const span = spanText(drift ?? 0);
  const clock =
    (drift ?? 0) > 0
      ? t("This phone’s clock was {span} fast when last checked.", { span })
      : t("This phone’s clock was {span} slow when last checked.", { span });
  const hasNoVoice = isInIncident && (scratch.has("no-voice") || (things.readsAloud && !canSpeak()));
  return html`<div class="warnings">
    ${misinformed()} ${isInIncident && !isAskingSameStop() ? clockJumpWarning(underWay()) : nothing}
    ${notice("bad", status.saving === "failed" && t("This phone is not saving your steps and documents. The guide still works. Keep this page open, and copy documents onto paper."))}
    ${notice("warn", status.saving === "slow" && t("Not saved yet: this phone’s storage is slow to answer."))}
    ${notice("warn", drift && `${clock} ${t("Its records are flagged. Set the clock.")}`)} ${notice("warn", sleepWarning())}
    ${notice("warn", hasNoVoice && t("This phone has no offline voice for this language. Add one in its text-to-speech settings."))}
    ${notice("plain", status.notice)}
  </div>`;
}
