// The system's own notifications, which show while the tab does not.
import type { Alarm } from "./asking";

const shown = new Map<string, Notification | undefined>();

export const mayAskToNotify = (): boolean => typeof Notification !== "undefined" && Notification.permission === "default";

/** Each tag is shown once however many tabs are open. One that has been acknowledged is taken down. */
export async function notifyOf(alarms: Alarm[]): Promise<void> {
  if (typeof Notification === "undefined" || Notification.permission !== "granted" || !(alarms.length || shown.size)) return;
  // Android shows one only through a service worker.
  const registration = await navigator.serviceWorker?.getRegistration();
  for (const [id, own] of shown) {
    if (alarms.some((alarm) => alarm.id === id)) continue;
    shown.delete(id);
    for (const notification of own ? [own] : ((await registration?.getNotifications({ tag: id })) ?? [])) notification.close();
  }
  for (const { id, title, detail, where, page } of alarms.filter(({ id }) => !shown.has(id))) {
    // A push has the same tag, so one takes the other's place.
    const options = { body: `${detail}\n${where}`, tag: id, requireInteraction: true, data: page };
    shown.set(id, registration?.active ? undefined : new Notification(title, options));
    if (registration?.active) await registration.showNotification(title, options);
  }
}
