// What a crew must be told when its phone cannot be relied on to ring.
import { t, timeText } from "../text/words";
import { isSoundBlocked, obeysSilentSwitch, readySound } from "./sound";
import { wakefulness } from "./wakefulness";

/** Empty when nothing is being watched, or nothing is known to be wrong. */
export function ringingWarnings(): string[] {
  if (!wakefulness.isWanted) return [];
  // After a reload nothing has asked for sound yet, so nothing would know that it is blocked.
  if (navigator.userActivation?.hasBeenActive === false) readySound();
  const warnings = [
    wakefulness.mayLock &&
      t("This phone will not keep its screen on, and cannot ring once it is off. Watch the time yourself."),
    isSoundBlocked() && t("This phone cannot ring until you tap the screen."),
    obeysSilentSwitch() && t("The silent switch mutes alarms on this phone. Keep it set to ring."),
  ];
  return warnings.filter((warning) => warning !== false);
}

export function sleepWarning(): string {
  const { slept } = wakefulness;
  if (!slept) return "";
  return t("This page was asleep from {start} to {end}, and no alarm could ring.", {
    start: timeText(slept.from),
    end: timeText(slept.to),
  });
}
