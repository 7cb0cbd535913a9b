// Whether this phone is ready for a breakdown, and whose it is.
import { html, nothing } from "lit-html";
import { CircleCheck, KeyRound, LocateFixed, LogIn, LogOut, RefreshCw } from "lucide-static";
import { checkEverything, readiness } from "../app/readiness";
import { redraw } from "../app/status";
import { signOut, withoutPerson } from "../device/account";
import { askForLocation, permission } from "../device/location";
import { download } from "../device/offline";
import { canSpeak } from "../device/voice";
import { underWay } from "../guide/incident";
import { load } from "../kept/loading";
import { keepThings, serverTime, things } from "../kept/things";
import { shipped } from "../pack/shipped";
import { cannotDecode } from "../scanning/reading";
import { label, momentText, spanText, t } from "../text/words";
import { button, heading, link, notice, remember, rows, scratch, type View } from "../widgets/controls";
import { icon } from "../widgets/icon";

const OLD_SECONDS = 7 * 24 * 3600;

/** Only an iPhone or iPad has `standalone`. Its home-screen app starts with none of this tab's storage. */
const mustInstall = (): boolean =>
  (navigator as { standalone?: boolean }).standalone === false && navigator.maxTouchPoints > 0;

const isOld = (list?: { time: number }): boolean => serverTime() - (list?.time ?? 0) > OLD_SECONDS;

function installing(): View {
  return html`<p><b>${t("Add crewapp to the Home Screen first.")}</b> ${t("Nothing that you set up in this tab goes with it.")}</p>
    <ol>
      <li>${t("Tap Share, then Add to Home Screen.")}</li>
      <li>${t("Open crewapp from its icon, where there is a network.")}</li>
      <li>${t("Sign in there, and wait for “Ready to work offline”.")}</li>
    </ol>`;
}

function whyNotReady(): View | undefined {
  if (!isSecureContext) {
    return notice(
      "bad",
      t(
        "This page came over plain HTTP, so the browser allows no offline use, camera, signatures or sign-in. Ask for the https:// address.",
      ),
    );
  }
  if (!navigator.serviceWorker)
    return notice(
      "bad",
      t("Not ready: this browser cannot work offline. Use Chrome or Firefox, outside private mode."),
    );
  if (mustInstall()) return notice("warn", installing());
  if (readiness.cached === false && (download.hasFailed || !navigator.onLine))
    return notice(
      "bad",
      t("Not ready to work offline. Keep this page open where there is a network, until this message changes."),
    );
  return readiness.decodes === false
    ? notice("warn", `${t("The guide works offline, but scanning does not.")} ${cannotDecode()}`)
    : undefined;
}

/** `beside` shares its line. */
export function readinessLine(beside: unknown = nothing): View {
  const problem = whyNotReady();
  const ready = html`<span class="is-ready" role="status">${icon(CircleCheck)} <b>${t("Ready to work offline")}</b></span>`;
  const waiting =
    readiness.cached === false
      ? html`<label class="hint">${t("Downloading for use offline…")}<progress value=${download.share}></progress></label>`
      : html`<span class="hint" role="status">${t("Checking whether this phone is ready…")}</span>`;
  const verdict = readiness.cached && readiness.decodes ? ready : waiting;
  const areListsOld = things.sections && (isOld(things.sections) || isOld(things.trust));
  return html`${problem} <p class="readiness">${problem ? nothing : verdict} ${beside}</p>
    ${notice("warn", areListsOld && t("This phone’s lists are more than a week old. Open the app where there is a network."))}`;
}

function listAge(name: string, list?: { time: number }): View {
  const span = spanText(Math.max(0, serverTime() - (list?.time ?? 0)));
  return html`<div><dt>${name}</dt><dd>${list ? t("{time}, {span} ago", { time: momentText(list.time), span }) : t("Never fetched")}</dd></div>`;
}

async function leave(): Promise<void> {
  await signOut(things).catch(() => undefined);
  await keepThings(withoutPerson(things));
  await load();
  redraw();
}

function signOutQuestion(): View {
  const stop = underWay() && t("The open stop stays on this phone, but its new papers will not be digitally signed.");
  return html`${notice("warn", html`<p><b>${t("You cannot sign in again without a network.")}</b></p><p>${t("This phone loses your signing key and today’s duty, and hides your papers. Unsent papers are still sent.")}</p>${stop}`, "alert")}
    <div class="choices">
      ${button(t("Stay signed in"), () => remember("leaving", ""), "primary")} ${button(t("Yes, sign out"), leave)}
    </div>`;
}

export const signInRow = (): View =>
  link(t("Sign in"), "/sign-in", "row", t("Documents made here are marked as not digitally signed."), LogIn);

export function keyWarning(): View {
  const why = things.revoked ? t("This phone’s key has been revoked.") : t("This phone has no key yet.");
  const lacksKey = things.identity && !things.identity.signer?.enrolled;
  return notice("warn", lacksKey && `${why} ${t("Documents made here are marked as not digitally signed.")}`);
}

function account(): View {
  const { identity } = things;
  if (!identity) return rows(signInRow());
  return html`<h2 class="caption">${t("Signed in as {name}", { name: identity.person.name })} · ${label(identity.person.role)}</h2>
    ${keyWarning()}
    ${rows(
      identity.signer?.enrolled ? link(t("Change password"), "/password", "row", "", KeyRound) : signInRow(),
      button(t("Sign out"), () => remember("leaving"), "row", "", LogOut),
    )}`;
}

export function thisPhoneScreen(): View {
  if (things.identity && scratch.get("leaving")) return html`${heading(t("Sign out"))} ${signOutQuestion()}`;
  const checkNow = (): void => {
    void checkEverything();
    redraw();
  };
  // Asked for here, so that no question from the browser ever stands in the way of protection.
  const location = {
    prompt: button(t("Allow location"), askForLocation, "", t("To measure the way to each detonator"), LocateFixed),
    denied: notice("plain", t("Location is off. The guide works without it.")),
    granted: nothing,
  };
  return html`${heading(t("This phone"))} ${readinessLine()}
    <dl class="card">
      ${listAge(t("List of sections"), things.sections)} ${listAge(t("Keys for checking papers"), things.trust)}
      ${things.deskCode ? html`<div><dt>${t("Your desk code, for a station with no link")}</dt><dd class="check">${things.deskCode}</dd></div>` : nothing}
      <div><dt>${t("Rules version")}</dt><dd>${shipped.version}</dd></div>
    </dl>
    ${notice("plain", readiness.answered === false && t("The server did not answer at the last try."))}
    <div class="choices">
      ${button(readiness.checking ? t("Checking…") : t("Check now"), checkNow, "", "", RefreshCw)} ${location[permission.state]}
    </div>
    ${notice("plain", readiness.cached && !canSpeak() && t("This phone has no offline voice for this language. Add one in its text-to-speech settings."))}
    ${notice("plain", readiness.cached && !readiness.persistent && t("The browser may clear this app when space is short, and Safari may after a week without use. Add it to the home screen, and open it often."))}
    ${account()}`;
}
