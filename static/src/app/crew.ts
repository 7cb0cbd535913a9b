// The offline app: which screen shows, and what runs in the background.
import { html, nothing, render } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { keepAlarmsReady } from "../alarms/in-app";
import { askForNews, keepFollowing } from "../chain/following";
import { followPosition, readPermission } from "../device/location";
import { language, readPreferences, theme } from "../device/preferences";
import { readySound } from "../device/sound";
import { changes, type Incident } from "../device/store";
import { readyVoices, speak } from "../device/voice";
import { afterPaint } from "../device/waiting";
import { keepAwake } from "../device/wakefulness";
import { answer, latest, underWay } from "../guide/incident";
import { positionIn } from "../guide/position";
import { secondsStood } from "../guide/stop-clock";
import { keepWatch } from "../guide/watch";
import { load } from "../kept/loading";
import { send, sendWhatWasSaved } from "../kept/outbox";
import { things } from "../kept/things";
import { tidyStore } from "../kept/work";
import { listenForCodes } from "../scanning/keyboard";
import { changedRulesScreen } from "../screens/changed-rules";
import { drillBanner, drillScreen, drillsScreen } from "../screens/drill";
import { dutyScreen } from "../screens/duty";
import { incidentBar, plainBar, tabs } from "../screens/frame";
import { followSteps, onHistoryMoved } from "../screens/history";
import { homeScreen, wordStopButton } from "../screens/home";
import { backFrom, incidentScreen } from "../screens/incident";
import { paperScreen, papersScreen } from "../screens/papers";
import { noteAttempt, receive } from "../screens/receiving";
import { rulesScreen } from "../screens/rules";
import { askIfOld, isAskingSameStop, trainStopped } from "../screens/same-stop";
import { scanScreen, verdictScreen } from "../screens/scan";
import { stepInWords } from "../screens/step";
import { mustSayIfHeGoes } from "../screens/still-going";
import { thisPhoneScreen } from "../screens/this-phone";
import { warnings } from "../screens/warnings";
import { t } from "../text/words";
import { notice, scratch, type View } from "../widgets/controls";
import { guardAgainstDoubleTaps, keepShield, raiseShield } from "../widgets/double-tap";
import { pointBelow, unpinIfCrowded } from "../widgets/layout";
import { qrDrawer } from "../widgets/qr-loader";
import { checkCache, checkEverything, readiness } from "./readiness";
import { status } from "./status";

const REFRESH_MS = 5 * 60_000;
// Background work starts only after the first screen is up.
const SETTLE_MS = 150;

const SCREENS = new Map<string, (rest: string[]) => View | undefined>(
  Object.entries({
    incident: incidentScreen,
    drills: drillsScreen,
    drill: drillScreen,
    duty: dutyScreen,
    papers: papersScreen,
    paper: paperScreen,
    phone: thisPhoneScreen,
    rules: rulesScreen,
    "changed-rules": changedRulesScreen,
    scan: scanScreen,
    verdict: verdictScreen,
    "no-signal": () =>
      html`${notice("warn", t("That page needs a connection. Go on with the paper book. Scanning and the breakdown guide work without one."))} ${homeScreen()}`,
  }),
);

const header = document.querySelector("header") as HTMLElement;
const main = document.querySelector("main") as HTMLElement;
// The page's own, which is never replaced, so that no tap on it is lost.
const stopButton = main.querySelector(".stop") as HTMLButtonElement;
let showing: string | undefined;
let minuteShown = 0;
let scannedFrom = "";
let spoken = "";

function onScreen(): Incident | undefined {
  const [name] = location.hash.slice(1).split("/");
  return name === "incident" || name === "drill" ? latest(name === "drill") : undefined;
}

function readAloud(incident?: Incident): void {
  const position = incident && things.readsAloud && !isAskingSameStop() ? positionIn(incident) : undefined;
  const words = incident && position?.step ? stepInWords(incident, position.step, position.facts) : "";
  if (words && words !== spoken) speak(words);
  spoken = words;
}

const minutesStood = (incident?: Incident): number => (incident ? Math.floor(secondsStood(incident) / 60) : 0);

/** A real incident is watched from any screen, and a drill only from its own. */
function watch(): void {
  const incident = onScreen()?.closed === false ? onScreen() : underWay();
  followPosition(Boolean(incident));
  if ((incident && keepWatch(incident)) || main.querySelector(".ticking") || minuteShown !== minutesStood(onScreen()))
    draw();
}

/** Differs whenever another screen is showing, and only then: a new screen forgets what was half typed on the last. */
function screenKey(incident?: Incident): string {
  if (!incident) return location.hash;
  const { step, facts } = positionIn(incident);
  const { id, closed, drill, correcting, comparing, mustAcknowledge, mustResend } = incident;
  // A form stays put while what he fills in moves the checklist on, or begins a correction.
  if (/\/(help|write)/.test(location.hash)) return [location.hash, id, closed, Boolean(mustResend)].join();
  const isForm = step?.widget === "asking";
  const inFront = [
    !isForm && Boolean(correcting),
    !isForm && mustResend,
    comparing,
    mustAcknowledge,
    isAskingSameStop(),
    mustSayIfHeGoes(incident),
  ];
  return [
    location.hash,
    id,
    closed,
    isForm ? step.title : step?.id,
    facts.me,
    drill?.replies.length,
    ...inFront,
  ].join();
}

/** The arrow leads from the scanner back to where he was, and from most other screens home. */
function leave(name: string): void {
  location.hash = name === "paper" ? "papers" : ["scan", "verdict"].includes(name) ? scannedFrom : "";
}

function draw(): void {
  if (!status.started) return;
  const [name = "", ...rest] = location.hash.slice(1).split("/");
  const walked = onScreen();
  const open = walked?.closed === false ? walked : undefined;
  const screen = screenKey(walked);
  const isNew = screen !== showing;
  if (isNew) scratch.clear();
  if (main.dataset.outdated && !name && !underWay()) location.reload();
  if (document.documentElement.lang !== language()) document.documentElement.lang = language();
  if (document.documentElement.dataset.theme !== theme()) document.documentElement.dataset.theme = theme();
  const view = SCREENS.get(name)?.(rest);
  const showsHome = !view || name === "no-signal";
  status.showsReadiness = showsHome || name === "phone";
  minuteShown = minutesStood(walked);
  if (!["scan", "verdict"].includes(name)) scannedFrom = location.hash;
  render(
    open && !isAskingSameStop()
      ? incidentBar(open, () => backFrom(open, rest))
      : plainBar(showsHome ? undefined : () => leave(name)),
    header,
  );
  keepAlarmsReady();
  // So that a call is two taps away from the scanner and the home screen too.
  const stop = walked || name.startsWith("drill") ? undefined : underWay();
  main.classList.toggle("in-drill", name.startsWith("drill"));
  stopButton.hidden = !showsHome;
  if (showsHome) wordStopButton(stopButton);
  render(
    html`${name.startsWith("drill") ? drillBanner() : nothing}${warnings(Boolean(open))}${keyed(screen, view ?? homeScreen())}${stop ? tabs(stop, "elsewhere") : nothing}`,
    main,
  );
  main.classList.toggle("with-actions", Boolean(main.querySelector(".lower, .tabs")));
  keepAwake(Boolean(open));
  if (isNew && showing !== undefined) {
    scrollTo(0, 0);
    keepShield();
    // A field must be focused within the tap, or no keyboard comes up.
    const first = main.querySelector<HTMLElement>("[data-first]");
    if (first) first.focus({ preventScroll: true });
    else
      void afterPaint().then(
        () => document.activeElement === document.body && main.querySelector("h1")?.focus({ preventScroll: true }),
      );
  }
  void afterPaint().then(() => {
    followSteps(location.hash.includes("/") ? undefined : onScreen());
    unpinIfCrowded(main);
    pointBelow(main);
  });
  readAloud(open);
  showing = screen;
}

function catchUp(): void {
  draw();
  if (document.hidden) return;
  void send();
  // After the phone's key has been enrolled again, so that a restored server can verify what is sent again.
  void checkEverything().then(askForNews);
}

/** On a phone that has just been switched on, this can come well after the home screen is up. */
function resume(): void {
  if (!location.hash && underWay()) history.replaceState(null, "", "#incident");
  askIfOld();
  if (status.started) catchUp();
}

function runInBackground(): void {
  // Now, and not when a QR is wanted, so that losing the network or the cache later cannot take it away.
  void qrDrawer();
  catchUp();
  addEventListener("online", catchUp);
  document.addEventListener("visibilitychange", () => !document.hidden && askIfOld());
  document.addEventListener("visibilitychange", catchUp);
  setInterval(catchUp, REFRESH_MS);
  setInterval(watch, 1000);
  addEventListener("fix", watch);
  document.addEventListener("visibilitychange", watch);
  void readPermission();
  readyVoices();
  keepFollowing();
  tidyStore().catch(() => undefined);
}

navigator.serviceWorker?.addEventListener("controllerchange", checkCache);
changes?.addEventListener("message", () => load());
addEventListener("first-read", resume);
addEventListener("redraw", draw);
for (const type of ["scroll", "resize", "focusin"]) addEventListener(type, () => pointBelow(main));
addEventListener("hashchange", ({ oldURL }) => oldURL.includes("#incident") || askIfOld());
addEventListener("hashchange", draw);
addEventListener("hashchange", () => status.showsReadiness && !readiness.decodes && checkCache());
listenForCodes(receive, noteAttempt);
guardAgainstDoubleTaps();
addEventListener("popstate", () => onHistoryMoved(onScreen()));
addEventListener("saved", () => afterPaint().then(sendWhatWasSaved));
main.addEventListener("click", () => (status.notice = ""), { capture: true });
// A browser lets a page ring only once it has been touched. Opening the speaker is too slow to come before a step.
main.addEventListener("click", () => afterPaint().then(() => onScreen() && readySound()));

/** The button, and even the first question, may have been tapped while the app was loading. */
async function takeOverFromFirstFrame(): Promise<void> {
  const { tapped, answered } = main.dataset;
  if (!tapped) return;
  const [x = 0, y = 0] = tapped.split(" ").map(Number);
  raiseShield(x, y);
  const isNew = !underWay();
  main.querySelector(".first-question")?.remove();
  await trainStopped();
  const incident = underWay();
  if (isNew && incident && answered) await answer(incident, answered);
}

// first-frame.ts has put up the one button. The rest follows once the store has been read.
void load().then(async () => {
  readPreferences();
  status.started = true;
  stopButton.onclick = trainStopped;
  await takeOverFromFirstFrame();
  draw();
  setTimeout(runInBackground, SETTLE_MS);
});
