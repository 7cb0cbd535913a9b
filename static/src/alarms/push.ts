// Web Push for this browser: turning it on with one tap, testing it, and saying truly how it stands.
import { html, nothing, render } from "lit-html";
import { fromHex } from "../code/bytes";
import { ask } from "../device/network";
import { installWorker } from "../device/offline";
import { pause } from "../device/waiting";
import type { Words } from "./card";

interface Status {
  key: string;
  csrf: string;
  was_on: boolean;
  address: string;
  language: string;
  state: string;
  is_failing: boolean;
}

const LOOK_MS = 2000;
const LOOKS_AFTER_A_TEST = 30;
const WORKER_MS = 30_000;
const isPossible = "PushManager" in self && "Notification" in self && "serviceWorker" in navigator;
// Only a home page has it. Elsewhere the bar's button turns them on.
const panel = document.getElementById("notifications");
let status: Status | null = null;
let own: PushSubscription | null | undefined;
let problem = "";

const isOn = (): boolean => Boolean(own && own.endpoint === status?.address && Notification.permission === "granted");
const post = (path: string, body = {}): Promise<Status | null> =>
  ask<Status>(path, "key", body, { "X-CSRFToken": status?.csrf ?? "" });

function draw(): void {
  if (!panel) return;
  const words: Words = JSON.parse(panel.dataset.words ?? "{}");
  const button = (label: string | undefined, act: () => unknown): unknown =>
    html`<button type="button" class="button" @click=${act}>${label}</button>`;
  const obstacle = isPossible ? Notification.permission === "denied" && words.denied : words.impossible;
  const notice = (tone: string, said?: string | false): unknown =>
    said ? html`<p class="notice ${tone}" role="status">${said}</p>` : nothing;
  const view = isOn()
    ? html`${notice(status?.is_failing ? "bad" : "plain", `${words.on} ${status?.state}`)}
        <div class="pair">${button(words.test, sendTest)} ${button(words.turnOff, turnOff)}</div>`
    : html`${notice("warn", obstacle || (status ? words.off : ""))} ${obstacle ? nothing : button(words.turnOn, turnPushOn)}`;
  render(html`${notice("bad", words[problem])} ${view}`, panel);
}

async function subscribe(key: string): Promise<PushSubscription> {
  void installWorker();
  const registration = await Promise.race([navigator.serviceWorker.ready, pause(WORKER_MS)]);
  if (!registration) throw new Error("no service worker");
  const options = { userVisibleOnly: true, applicationServerKey: fromHex(key) };
  // One that was made with another installation's key is in the way.
  return registration.pushManager.subscribe(options).catch(async (error) => {
    if (!(await own?.unsubscribe())) throw error;
    return registration.pushManager.subscribe(options);
  });
}

async function register(): Promise<void> {
  status ??= await ask<Status>("push", "key");
  own = status && (await subscribe(status.key).catch(() => null));
  const answer = own && (await post("push", own.toJSON()));
  problem = answer ? "" : status && !own ? "noService" : "notTaken";
  status = answer || status;
}

/** Call it during a tap. With no Web Push, an open page can still show the system's notifications. */
export async function turnPushOn(): Promise<void> {
  if ((await Notification.requestPermission()) === "granted" && isPossible) await register();
  draw();
}

async function change(path: string): Promise<void> {
  const answer = await post(path);
  [status, problem] = [answer ?? status, answer ? "" : "notTaken"];
  draw();
}

async function turnOff(): Promise<void> {
  await change("push/off");
  if (!problem) await own?.unsubscribe();
}

async function sendTest(): Promise<void> {
  await change("push/test");
  for (let looks = 0; !problem && isOn() && looks < LOOKS_AFTER_A_TEST; looks += 1) {
    await pause(LOOK_MS);
    status = (await ask<Status>("push", "key")) ?? status;
    draw();
  }
}

/** What he turned on is renewed if the browser has changed its address, or a new password has ended it. */
export async function keepPushReady(): Promise<void> {
  if (isPossible && panel) {
    own = await (await navigator.serviceWorker.getRegistration())?.pushManager.getSubscription();
    status = await ask<Status>("push", "key");
    const isStale = !isOn() || status?.language !== document.documentElement.lang;
    if (status?.was_on && isStale && Notification.permission === "granted") await register();
  }
  draw();
}
