// Noticing that the phone's clock was changed in mid-stop. `performance.now` is never set, but stands still in sleep.
// The stop's times are moved with a clock that goes back, so whatever reads them stays right.
import { type Incident, phoneTime, writeThings } from "../device/store";
import { forgetSleep, noteAwake } from "../device/wakefulness";
import { things } from "../kept/things";
import { update } from "./incident";

export const LEAST_JUMP_SECONDS = 30;
const NOTE_EVERY_SECONDS = 5;
const LONGEST_TICK_MS = 10_000;

let last: { id: string; startedAt: number; offset: number; watchedUntil: number } | undefined;

/** How far the clock has gone back since the app last ran. The time that it was closed hides some of that. */
function jumpWhileClosed({ id, startedAt, touchedAt }: Incident): number {
  const noted = things.stood?.id === id ? things.stood.seconds : 0;
  return Math.min(0, phoneTime() - Math.max(touchedAt, startedAt + noted));
}

/** To be called every second, and whenever the page is hidden or shown. */
export function watchTheClock(incident: Incident): void {
  const { id, startedAt, touchedAt } = incident;
  if (incident.drill) return;
  const before = last?.id === id ? last : undefined;
  const watchedUntil = document.hidden ? 0 : performance.now() + LONGEST_TICK_MS;
  last = { id, startedAt, offset: (Date.now() - performance.now()) / 1000, watchedUntil };
  const seconds = before ? Math.round(last.offset - before.offset) : jumpWhileClosed(incident);
  const wasWatched = !document.hidden && performance.now() < (before?.watchedUntil ?? 0);
  // On a hidden page, a clock that is set ahead looks just like sleep, and counts as time.
  if (seconds < -LEAST_JUMP_SECONDS || (wasWatched && seconds > LEAST_JUMP_SECONDS)) {
    const back = Math.min(0, seconds);
    if (wasWatched) {
      noteAwake(Infinity);
      forgetSleep();
    }
    void update(incident, (draft) => {
      // Another tab may have moved it already.
      draft.startedAt = Math.min(draft.startedAt, (before ?? incident).startedAt + back);
      draft.touchedAt = touchedAt + (wasWatched ? back : 0);
      draft.clockJump = { seconds, isUnknown: !wasWatched || Boolean(draft.clockJump?.isUnknown) };
    });
  } else if (
    things.stood?.id !== id ||
    Math.abs(phoneTime() - startedAt - things.stood.seconds) >= NOTE_EVERY_SECONDS
  ) {
    noteStood(id, phoneTime() - startedAt);
  }
}

function noteStood(id: string, seconds: number): void {
  things.stood = { id, seconds };
  writeThings({ stood: things.stood }).catch(() => undefined);
}

/** His own watch overrules the phone's. */
export function correctTimeStood(incident: Incident, minutes: number): Promise<void> {
  noteStood(incident.id, 0);
  return update(incident, (draft) => {
    draft.startedAt = phoneTime() - minutes * 60;
    delete draft.clockJump;
  });
}
