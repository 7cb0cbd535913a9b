// The clock, and how far he has at least gone or has yet to go.
import { html, nothing } from "lit-html";
import { LocateFixed } from "lucide-static";
import { redraw } from "../app/status";
import { askForLocation, permission } from "../device/location";
import type { Incident } from "../device/store";
import { secondsStood } from "../guide/stop-clock";
import { isAwaitingMark, markEnd, ridingBack, walkingOut } from "../guide/watch";
import { packOf } from "../kept/work";
import type { End, Facts } from "../pack/shapes";
import { t } from "../text/words";
import { badge, button, notice, type View } from "./controls";

const tens = (metres: number): number => Math.floor(metres / 10) * 10;

export function timer(incident: Incident): View {
  const seconds = secondsStood(incident);
  // The first release's pack has this one timer, and no others.
  const minutes = packOf(incident).detained_minutes ?? Infinity;
  return html`<p class="notice plain" role="timer">
      ${incident.clockJump ? t("Counted as standing for") : t("The train has been standing for at least")}
      <b class="timer ticking">${t("{minutes} min {seconds} s", { minutes: Math.floor(seconds / 60), seconds: seconds % 60 })}</b>
    </p>
    ${notice("bad", seconds >= minutes * 60 && t("5 minutes have passed. The rear must be protected now."))}`;
}

export function markButton(incident: Incident, end: End, words: string, hint = ""): View {
  if (isAwaitingMark(incident, end)) return html`<p class="hint ticking">${t("The phone has not found its position yet. Go by the km posts.")}</p>`;
  const mark = (): void => {
    if (permission.state !== "granted") askForLocation();
    markEnd(incident, end);
    redraw();
  };
  return permission.state === "denied" ? nothing : button(words, mark, "", hint, LocateFixed);
}

function figure(metres: number | undefined, words: string, call: string): View {
  return html`<div class="measured ticking notice ${call ? "bad" : "plain"}">
    ${metres === undefined ? html`<p>${t("The phone is not sure of its position. Go by the km posts.")}</p>` : html`<p>${words} <b>${t("{metres} m", { metres: tens(metres) })}</b></p>`}
    <p role="alert"><b>${call}</b></p>
    <small>${t("If the km posts say otherwise, trust the posts.")} ${badge("precaution")}</small>
  </div>
  ${permission.state === "prompt" ? button(t("Allow location"), askForLocation, "", "", LocateFixed) : nothing}`;
}

export function distanceGone(incident: Incident, end: End, facts: Facts): View | undefined {
  const { gone, call } = walkingOut(incident, end, facts);
  return incident.marks?.[end] && figure(gone, t("You have walked at least"), call);
}

export function distanceToGo(incident: Incident, facts: Facts): View {
  const riding = ridingBack(incident, facts);
  return riding ? figure(riding.left, t("The first detonator is at least this far:"), riding.call) : notice("warn", t("This phone did not mark the train’s place, so it cannot warn you. Go by the km posts."));
}
