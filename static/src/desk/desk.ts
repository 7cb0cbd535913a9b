// The desk's page. Its addresses are the register's own, after the #.
import { render } from "lit-html";
import { keepAlarmsReady } from "../alarms/in-app";
import { ask } from "../device/network";
import { installWorker, isCachedOnDemand } from "../device/offline";
import { language, readPreferences, theme } from "../device/preferences";
import { refresh } from "../device/refresh";
import { uploadStored } from "../device/upload";
import { afterPaint } from "../device/waiting";
import { load } from "../kept/loading";
import { keepThings, things } from "../kept/things";
import { listenForCodes } from "../scanning/keyboard";
import { scanner } from "../scanning/scanner";
import { fill, keepDraft, typedSoFar } from "../station/drafts";
import { keepingFolds } from "../station/folds";
import "../station/icons";
import { dropOldNotices } from "../station/notices";
import { t } from "../text/words";
import { heading } from "../widgets/controls";
import { guardAgainstDoubleTaps, keepShield } from "../widgets/double-tap";
import "../widgets/line";
import { becomeTheDesk, type Present } from "./becoming";
import { python, stopPython } from "./python";
import { DESK_LOCK, nudges, REPORT_MS } from "./reporting";
import { readAtTheDesk } from "./scanning";
import { clearPaper, page, parsed, printPaper } from "./showing";
import { bar, isDesk, isWorking, menu, readiness, standing } from "./standing";
import { entriesAfter, type Kept, readKept, unsentCount } from "./store";
import { held, keepCount, keepGlance, keepHere, kept, link, readDesk, report, type Shown, start, visit } from "./working";

const HOME = "/station/";
const KEEP_COUNT_SECONDS = 5;
const LISTS_FRESH_SECONDS = 300;
let address = "";
let draft: Record<string, string> | undefined;
let isLive = false;
let isBusy = false;
let isBecoming = false;
let shownHtml = "";
let shownAt = 0;
let pulse = "";
let seconds = 0;

function drawFrame(): void {
  if (document.documentElement.lang !== language()) document.documentElement.lang = language();
  if (document.documentElement.dataset.theme !== theme()) document.documentElement.dataset.theme = theme();
  render(bar(showAgain), document.querySelector("header") as HTMLElement);
  render(menu(), document.querySelector("nav") as HTMLElement);
  render(standing(become, address.startsWith(HOME) && isLive), document.getElementById("standing") as HTMLElement);
  keepAlarmsReady(isDesk());
  if (!isWorking()) page.replaceChildren(parsed(kept.glance?.html ?? ""));
}

function put({ html = "", is_live = false }: Shown, told?: Shown): void {
  const wasScrolled = scrollY > 0;
  [isLive, shownHtml, shownAt] = [is_live, html, Date.now()];
  page.replaceChildren(parsed(html));
  page.classList.toggle("narrow", !is_live);
  if (told?.said) page.prepend(Object.assign(document.createElement("p"), { className: `notice said ${told.tone ?? "good"}`, role: "status", textContent: told.said }));
  if (draft) fill({ values: draft, withConfirmations: false });
  draft = undefined;
  drawFrame();
  keepShield();
  if (wasScrolled) scrollTo(0, 0);
  page.querySelector<HTMLElement>("[autofocus]")?.focus();
}

function showScanner(): void {
  put({});
  const holder = page.appendChild(document.createElement("div"));
  render([heading(t("Scan a code")), scanner(take)], holder);
}

async function show(wanted: string, posted?: Record<string, string>): Promise<void> {
  if (!isWorking() || isBusy) return;
  isBusy = true;
  readiness.problem = "";
  try {
    const first = wanted === "/scan" ? {} : await visit(wanted, posted);
    if (!first.print) clearPaper();
    let shown = first;
    for (address = wanted; shown.go; shown = shown.next ?? (await visit(address))) address = shown.go.slice(1);
    // A form that has been sent is not left behind the Back button.
    if (location.hash !== `#${address}`) history.replaceState(null, "", `#${address}`);
    if (address === "/scan") showScanner();
    else put(shown, first);
    if (first.print) await printPaper(first.print);
    if (first.entries) void afterPaint().then(keepGlance).then(reportNow);
  } catch (error) {
    readiness.problem = `${t("That did not work, and the desk may not have kept it. Look at the section again, or use the paper book.")} (${String(error).trim().split("\n").pop()})`;
    drawFrame();
  } finally {
    isBusy = false;
  }
}

function showAgain(): void {
  draft = typedSoFar();
  drawFrame();
  void show(address);
}

async function take(...sheet: string[]): Promise<void> {
  const [paper, acknowledgement] = await Promise.all(sheet.map(readAtTheDesk));
  // A relief engine's acknowledgement is what lets it leave.
  held.scanned = (paper && "assists" in paper.document && acknowledgement) || paper;
  await show("/scanned");
}

/** The service worker passes on a form that could not be sent, and the scanner a code. */
function follow(): Promise<void> {
  const [wanted = "", carried] = (location.hash.slice(1) || HOME).split("#");
  if (carried) history.replaceState(null, "", `#${wanted}`);
  const { typed, code } = Object.fromEntries(new URLSearchParams(carried));
  if (typed) draft = JSON.parse(typed);
  if (draft && !isDesk()) {
    keepDraft({ values: draft, withConfirmations: false }, wanted);
    readiness.problem = t("The server did not answer, so that form may not have been saved. What you typed is kept.");
  }
  if (code && !isWorking()) history.replaceState(null, "", `#${wanted}#${carried}`);
  return code ? (isWorking() ? take(code) : Promise.resolve()) : show(wanted);
}

/** A page with nothing to type into keeps itself up to date, and is left alone if nothing on it has changed. */
async function refreshIfLive(): Promise<void> {
  if (!isLive || isBusy || !isWorking()) return;
  const [asked, was] = [address, shownHtml];
  const { html = "" } = await visit(asked);
  if (isBusy || address !== asked || shownHtml !== was || html === was) return;
  const fresh = parsed((shownHtml = html));
  const [clocks, old] = [fresh, page].map((within) => [...within.querySelectorAll("[data-clock]")]);
  const plain = (markup: string): string => markup.replace(/<b class="timer".*?<\/b>|<input [^>]*type="hidden"[^>]*>/gs, "");
  if (plain(html) === plain(was)) old?.forEach((clock, place) => clock.replaceWith(clocks?.[place] ?? clock));
  else {
    dropOldNotices(shownAt);
    keepingFolds(page, () => page.replaceChildren(...page.querySelectorAll(":scope > .said"), fresh));
  }
}

async function reportNow(): Promise<void> {
  if (!isDesk() || readiness.hasMoved) return;
  await report();
  if (!isDesk()) return location.reload();
  if (link.isUp && kept.told && readiness.python === "none") void run();
  if (link.isUp && !readiness.isCached) void checkCache();
  drawFrame();
  await refreshIfLive();
}

async function checkCache(): Promise<void> {
  // A weak link may have broken off the worker's first install.
  if (!navigator.serviceWorker.controller) void installWorker();
  readiness.isCached = await isCachedOnDemand();
  drawFrame();
}

async function keepListsFresh(): Promise<void> {
  if (!(await refresh(things, keepThings).catch(() => false))) return;
  if (!unsentCount(kept)) void installWorker();
  await uploadStored();
}

async function run(): Promise<void> {
  readiness.python = "starting";
  readiness.python = await start().then(() => "running" as const, () => "failed" as const);
  drawFrame();
  await follow();
  await checkCache();
  if (readiness.python === "running") await python("keep");
}

async function become(): Promise<void> {
  if (isBecoming) return;
  isBecoming = true;
  readiness.problem = await becomeTheDesk().finally(() => (isBecoming = false));
  if (!readiness.problem) location.reload();
  drawFrame();
}

function everySecond(): void {
  if (!isWorking()) return;
  seconds += 1;
  if (seconds % KEEP_COUNT_SECONDS === 0) void keepCount();
  if (seconds % (REPORT_MS / 1000) === 0) void reportNow();
  if (seconds % LISTS_FRESH_SECONDS === 0) void keepListsFresh();
  if (page.querySelector("[data-seconds]") && !document.hidden) void refreshIfLive();
}

/** One tab at a time is the desk. The newest takes it, because that is where the Station Master has been led. */
function takeTheDesk(): Promise<void> {
  return new Promise((taken) => {
    navigator.locks.request(DESK_LOCK, { steal: true }, () => new Promise(() => taken())).catch(() => {
      readiness.hasMoved = true;
      stopPython();
      drawFrame();
    });
  });
}

async function open(): Promise<void> {
  readPreferences();
  Object.assign(kept, await readKept().catch((): Kept => ({})));
  drawFrame();
  if (isDesk()) await takeTheDesk().then(readDesk);
  if (isDesk() && kept.told) void run();
  await load();
  if (Boolean(things.isDesk) !== isDesk()) await keepThings({ isDesk: isDesk() });
  void keepListsFresh();
  if (isDesk()) {
    navigator.storage?.persist?.().then((granted) => (readiness.isLasting = granted), () => undefined);
    setInterval(() => readiness.python === "none" && reportNow(), REPORT_MS);
    return reportNow();
  }
  await follow();
  readiness.unsent = kept.desk && (await entriesAfter(kept.received ?? 0)).map(({ summary }) => summary);
  const answer = await ask<{ glance: Kept["glance"]; present: Present | null }>("desk", "glance");
  if (answer) await keepHere({ glance: answer.glance }).catch(() => undefined);
  readiness.present = answer?.present;
  drawFrame();
}

page.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target as HTMLFormElement;
  const { name = "", value = "" } = (event.submitter ?? {}) as HTMLButtonElement;
  void show(form.getAttribute("action")?.slice(1) ?? address, { ...(Object.fromEntries(new FormData(form)) as Record<string, string>), [name]: value });
});
guardAgainstDoubleTaps();
addEventListener("hashchange", follow);
addEventListener("second", everySecond);
addEventListener("online", reportNow);
// The alarms hear of a change within seconds, and the page beneath them must not lag.
addEventListener("pulse", (event) => {
  const was = pulse;
  pulse = (event as CustomEvent<string>).detail;
  if (was && was !== pulse) void reportNow();
});
nudges?.addEventListener("message", reportNow);
listenForCodes(take);
void open();
