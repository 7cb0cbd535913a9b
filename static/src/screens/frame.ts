// The bar and the tabs that stand around every screen.
import { html, nothing } from "lit-html";
import { ArrowLeft, ChevronDown, FileText, ListChecks, Phone, Route, Volume2, VolumeOff } from "lucide-static";
import { redraw } from "../app/status";
import { language, switchLanguage, switchTheme, theme } from "../device/preferences";
import type { Incident } from "../device/store";
import { canSpeak, hush } from "../device/voice";
import { partName } from "../guide/beliefs";
import { believedIn } from "../guide/position";
import { secondsStood } from "../guide/stop-clock";
import { unsentPapers } from "../kept/outbox";
import { keepThings, things } from "../kept/things";
import { spanText, t } from "../text/words";
import { remember, type View } from "../widgets/controls";
import { icon } from "../widgets/icon";
import { routeOf } from "./routes";

function languageButton(): View {
  const isHindi = language() === "hi";
  const change = (): void => {
    switchLanguage(language());
    redraw();
  };
  return html`<button type="button" lang=${isHindi ? "en" : "hi"} @click=${change}>${isHindi ? "English" : "हिन्दी"}</button>`;
}

export function changeTheme(): void {
  switchTheme();
  redraw();
}

const backButton = (goBack: () => unknown): View =>
  html`<button type="button" aria-label=${t("Back")} @click=${() => goBack()}>${icon(ArrowLeft)}</button>`;

/** Outside an incident. `goBack` is undefined on the home screen. */
export function plainBar(goBack?: () => unknown): View {
  return html`${goBack ? backButton(goBack) : nothing}
    <a class="title" href="#"><b>crewapp</b> <small>${t("For a train that fails on a single line")}</small></a>
    ${languageButton()}
    <button type="button" class="theme" aria-label=${t("Dark theme")} aria-pressed=${theme() === "dark"} @click=${changeTheme}></button>`;
}

function switchVoice(): unknown {
  hush();
  return things.readsAloud || canSpeak() ? keepThings({ readsAloud: !things.readsAloud }) : remember("no-voice");
}

export function incidentBar(incident: Incident, goBack: () => unknown): View {
  const { train } = incident.details;
  const span = spanText(Math.floor(secondsStood(incident) / 60) * 60);
  const stood = train ? t("Train {train} · stopped {span}", { train, span }) : t("Stopped {span}", { span });
  return html`${backButton(goBack)}
    <a class="title" href=${routeOf(incident, "part")}>
      <b>${partName(believedIn(incident).facts.me) || t("Train stopped")}${icon(ChevronDown)}</b> <small>${stood}</small>
    </a>
    <button type="button" aria-label=${t("Read aloud")} aria-pressed=${Boolean(things.readsAloud)} @click=${switchVoice}>
      ${icon(things.readsAloud ? Volume2 : VolumeOff)}
    </button>
    ${languageButton()}`;
}

/** `current` is the page of the tab that is showing: "" for his orders. */
export function tabs(incident: Incident, current: string): View {
  // Only those that the tab lists. The home screen and the outbox count every paper on the phone.
  const count = unsentPapers().filter(({ code }) => Object.values(incident.documents).includes(code)).length;
  const tab = (page: string, svg: string, words: string, more: unknown = nothing): View =>
    html`<a class=${page} href=${routeOf(incident, page)} aria-current=${page === current ? "page" : nothing}>${icon(svg)}<span>${words}${more}</span></a>`;
  return html`<nav class="tabs" aria-label=${t("This incident")}>
    ${tab("", ListChecks, t("My orders"))} ${tab("help", Phone, t("Ask for help"))}
    ${tab("situation", Route, t("Situation"))}
    ${tab("papers", FileText, t("Papers"), count ? html` <small class="unsent" title=${t("Unsent: {count}", { count })}><span class="unseen">${t("Unsent: {count}", { count })}</span><span aria-hidden="true">${count}</span></small>` : nothing)}
  </nav>`;
}
