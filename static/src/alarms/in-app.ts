// Brings the alarms into the offline app, for a Station Master, a controller or a desk. A crew's phone never runs them.
import { things } from "../kept/things";
import { t } from "../text/words";

const HEARS = ["station-master", "controller"];

export function keepAlarmsReady(isDesk = things.isDesk): void {
  let banner = document.getElementById("alarms");
  if (!isDesk && !HEARS.includes(things.identity?.person.role ?? "")) return void banner?.removeAttribute("data-words");
  if (!banner) {
    banner = Object.assign(document.createElement("div"), { id: "alarms" });
    document.querySelector("main")?.before(banner);
    document.head.append(Object.assign(document.createElement("script"), { src: ALARMS_URL }));
  }
  banner.dataset.words = JSON.stringify({
    seen: t("I have seen it"),
    unsent: t("Seen here, but not yet sent"),
    open: t("Open"),
    muted: t("Sound is blocked: tap here"),
    notify: t("Allow notifications"),
    deaf: t("Alarms cannot reach this page: the server is not answering, or your sign-in has ended."),
    old: t("Those above may be out of date."),
    asleep: t("This page was asleep from {start} to {end}, and no alarm could ring."),
    mayLock: t("This phone will not keep its screen on. Alarms stop when the screen goes off."),
    silentSwitch: t("The silent switch mutes alarms on this phone. Keep it set to ring."),
  });
}
