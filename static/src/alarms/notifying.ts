// The system's own notifications, which show while the tab does not.
import type { Alarm } from "./asking";

const shown = new Map<string, Notification | undefined>();

export const mayAskToNotify = (): boolean => typeof Notification !== "undefined" && Notification.permission === "default";

/** Each tag is shown once however many tabs are open. One that no longer rings is taken down, even if a push showed it. */
export async function notifyOf(alarms: Alarm[]): Promise<void> {
  if (typeof Notification === "undefined" || Notification.permission !== "granted") return;
  // Android shows one only through a service worker.
  const registration = await navigator.serviceWorker?.getRegistration();
  const isOver = (tag: string): boolean => tag !== "test" && !alarms.some(({ id }) => id === tag);
  for (const one of [...shown.values(), ...((await registration?.getNotifications()) ?? [])]) if (one && isOver(one.tag)) one.close();
  for (const id of shown.keys()) if (isOver(id)) shown.delete(id);
  for (const { id, title, detail, where, page } of alarms.filter(({ id }) => !shown.has(id))) {
    // A push has the same tag, so one takes the other's place.
    const options = { body: `${detail}\n${where}`, tag: id, requireInteraction: true, data: page };
    shown.set(id, registration?.active ? undefined : new Notification(title, options));
    if (registration?.active) await registration.showNotification(title, options);
  }
}
