// The first line of a verdict: what to do with the paper in your hand.
import { correctionOf, isRelief } from "../chain/standing";
import { kindOf } from "../code/payload";
import type { Here } from "../code/verdict";
import { type Scan, spentAs } from "../scanning/judging";
import { t, timeText } from "../text/words";
import type { Tone } from "../widgets/controls";
import { named } from "../widgets/paper";
import { findingsOf, givenUpAt, justBookedIn } from "./verdict";

export function whatToDo(scan: Scan, here: Here): [Tone, string] {
  const { code } = scan;
  if (!code || code.document.drill) return ["plain", t("Do not act on this code.")];
  const { document } = code;
  const isStations = kindOf(document).signer === "station";
  const isReport = ["advice", "memo"].includes(document.kind);
  if (scan.isCancelledNow) return ["good", t("Done. Cancel the paper in ink, and keep it.")];
  if (correctionOf(code.digest, code)) return ["bad", t("Do not act on this paper. Ask for the corrected one.")];
  if (isReport && here.station && scan.signature !== "altered") return ["bad", t("Train {train} is reported disabled. Let no train toward it but its help.", { train: document.train ?? "" })];
  const train = scan.server?.corrected_train ?? document.train ?? "";
  const bookedIn = justBookedIn(scan, here);
  if (bookedIn) return ["plain", t("Train {train} was recorded in at {time}. Cancel this paper in ink, and keep it.", { train, time: timeText(bookedIn) })];
  if (here.station && scan.server?.trouble) return ["bad", t("Train {train} is disabled or incomplete in the section.", { train })];
  if (spentAs(code)) return ["bad", t("Let no train start on this paper. It is spent.")];
  if (document.kind === "instruction" && scan.signature !== "altered") return ["plain", t("Keep the train stationary. Check that this paper is for your train.")];
  if (findingsOf(scan, here).some(([, [tone]]) => tone === "bad")) return ["bad", isStations ? t("Do not accept this paper. Ask the Station Master or Control.") : t("Do not act on this code.")];
  if (document.kind === "staff-note") return ["plain", t("This is no authority. Hand it to the Station Master with the staff.")];
  if (!isStations) return ["plain", t("Read this paper, and check that it is for your train.")];
  if (scan.server?.warnings?.includes("section-blocked") && here.station !== givenUpAt(document)) return ["bad", t("Let no train start on this paper. The section is blocked.")];
  const doubt = scan.signature === "genuine" ? "" : ` ${t("Check its signature and stamp.")}`;
  const tone = doubt ? "warn" : "plain";
  if (here.station && here.station === givenUpAt(document)) {
    const station = named(document, here.station);
    return [tone, (document.kind.endsWith("ticket") ? t("Take this ticket and cancel it. It is not valid beyond {station}.", { station }) : t("When the train is back, take this paper and cancel it.")) + doubt];
  }
  const way = { train: document.train ?? "", from: named(document, document.station), to: named(document, document.to) };
  return [tone, (isRelief(code) ? t("For engine {train}, only as far as the disabled train. Read its place and speed.", way) : t("Use it only for train {train}, from {from} to {to}.", way)) + doubt];
}
