// The desk's bar and menu, and the lines that say truly how it stands.
import { html, nothing } from "lit-html";
import { language, switchLanguage, switchTheme, theme } from "../device/preferences";
import { momentText, t } from "../text/words";
import { button, link as linkTo, notice, type View } from "../widgets/controls";
import { canBeADesk, type Present } from "./becoming";
import { unsentCount } from "./store";
import { kept, link } from "./working";

export const readiness: { python: "none" | "starting" | "running" | "failed"; isCached?: boolean; isLasting?: boolean; hasMoved?: boolean; present?: Present | null; unsent?: string[]; problem: string } = { python: "none", problem: "" };

export const isDesk = (): boolean => Boolean(kept.desk?.mark) && kept.desk?.standing !== "ended";

/** A desk that the server does not know takes no entry: the register would go on without it, and warn nobody. */
export const isWorking = (): boolean => isDesk() && kept.desk?.standing === "good" && readiness.python === "running" && !readiness.hasMoved;

export function bar(changed: () => void): View {
  const isHindi = language() === "hi";
  return html`<a class="brand" href="/">crewapp</a>
    ${unsentCount(kept) ? html`<a class="unsent" href="#/station/">${t("Unsent: {count}", { count: unsentCount(kept) })}</a>` : nothing}
    <button type="button" lang=${isHindi ? "en" : "hi"} @click=${() => (switchLanguage(language()), changed())}>${isHindi ? "English" : "हिन्दी"}</button>
    <button type="button" class="theme" aria-label=${t("Dark theme")} aria-pressed=${theme() === "dark"} @click=${() => (switchTheme(), changed())}></button>`;
}

export function menu(): View {
  return html`<a href="#/station/"><app-icon name="desk"></app-icon>${t("Desk")}</a>
    <a href=${isDesk() ? "#/scan" : "/#scan"}><app-icon name="scan"></app-icon>${t("Scan")}</a>
    <a href="/station/"><app-icon name="book"></app-icon>${t("Open the register")}</a>`;
}

function asADesk(become: () => unknown): View {
  if (readiness.hasMoved) return html`${notice("warn", t("The desk is now open in another tab."))} ${button(t("Use it here"), () => location.reload())}`;
  if (readiness.python === "failed") return notice("bad", t("Not ready: the desk could not start. Use the paper book. Open it again where there is a link, in an up-to-date browser."));
  if (kept.desk?.standing === "unknown") return html`${notice("bad", t("The server has been restored, and does not know this desk. Its entries are safe here."))} ${button(t("Make this browser the desk"), become, "primary")}`;
  if (readiness.python !== "running" || readiness.isCached === undefined) return notice("plain", link.isUp === false && !kept.told ? t("The server did not answer at the last try.") : t("The desk is starting…"));
  if (!readiness.isCached) return notice("bad", t("Not ready for an outage. Keep this page open where there is a link, until this message changes."));
  if (link.isUp === false) return notice("warn", t("No link. Entries are kept here, and go by themselves while this page or the register is open."));
  return html`${notice("good", t("Ready for an outage"))}
    ${notice("plain", readiness.isLasting === false && t("The browser may clear this app when space is short, and Safari may after a week without use. Add it to the home screen, and open it often."))}`;
}

function asAnother(become: () => unknown): View {
  const { present } = readiness;
  const ended = kept.desk?.standing === "ended" && t("This desk has been revoked or replaced. Entries that it had not sent: {count}. Tell Control what they were.", { count: unsentCount(kept) });
  const offer = !canBeADesk() ? notice("bad", t("This browser cannot be a desk."))
    : html`${notice("warn", present && t("It takes the place of desk {mark}, last heard at {time}.", { mark: present.mark, time: momentText(present.heard_at) }))}
      ${notice("bad", present?.is_silent && t("That desk may hold unsent entries. If you go on, this station’s sections wait for Control."))}
      ${button(t("Make this browser the desk"), become, "primary", t("It fetches about 7 MB, once"))}`;
  return html`<h1>${t("Desk")}</h1> ${notice("bad", ended)} ${readiness.unsent?.map((summary) => html`<p>${summary}</p>`)}
    ${notice("warn", t("This browser is not the station’s desk. With no link, use the desk or the paper book."))}
    ${present === undefined ? linkTo(t("Try the register again"), location.hash.slice(1).replace(/^(?!\/\w).*/, "/station/")) : offer}`;
}

export function standing(become: () => unknown, isHome: boolean): View {
  return html`${isWorking() && !isHome ? nothing : isDesk() ? asADesk(become) : asAnother(become)} ${notice("bad", readiness.problem)}
    ${isWorking() || !kept.glance ? nothing : html`<h2>${t("As the register stood at {time}.", { time: momentText(kept.glance.time) })}</h2>`}`;
}
