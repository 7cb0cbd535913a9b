// The phone's own Back button goes back a step. Each step that he moves on to gets an entry in the history.
import type { Incident } from "../device/store";
import { positionIn } from "../guide/position";
import { backFrom } from "./incident";

let shown = { hash: "", entry: 0, answers: 0 };

const entryNow = (): number => history.state?.entry ?? 0;

/** Called after each drawing, with the incident if its step is what shows. */
export function followSteps(incident?: Incident): void {
  const answers = incident?.log.length ?? 0;
  const isOnward = incident && answers > 0 && incident.log[answers - 1]?.answer !== "back";
  // After a restart there is no history, so one entry is made for Back to use.
  if (isOnward && (shown.hash === location.hash ? answers > shown.answers : !history.state)) history.pushState({ entry: Date.now() }, "");
  shown = { hash: incident ? location.hash : "", entry: entryNow(), answers };
}

/** Only a move back between two entries of the step's own address counts. */
export function onHistoryMoved(incident?: Incident): void {
  if (!incident || shown.hash !== location.hash || entryNow() >= shown.entry) return;
  shown.entry = entryNow();
  const code = document.querySelector<HTMLDialogElement>("dialog[open]");
  if (code) code.close();
  else if (incident.correcting || positionIn(incident).last) backFrom(incident, []);
  else history.back();
}
