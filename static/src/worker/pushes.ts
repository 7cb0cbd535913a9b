// A push becomes a notification, with no page open.
import { ask } from "../device/network";

declare const self: ServiceWorkerGlobalScope;

type Pushed = Partial<Record<"title" | "body" | "tag" | "page" | "receipt", string>> & { current?: string[] };

function read(data: PushMessageData | null): Pushed {
  try {
    return data?.json() ?? {};
  } catch {
    return {};
  }
}

/** Even one that cannot be read is shown, or Safari takes the permission away. */
export async function showPush(data: PushMessageData | null): Promise<void> {
  const { title = "crewapp", body, tag = "crewapp", page = "/station/", receipt, current } = read(data);
  // `renotify` makes a repeat sound again.
  const options = { body, tag, data: page, requireInteraction: true, renotify: true, vibrate: [400, 200, 400] };
  await self.registration.showNotification(title, options);
  for (const old of current ? await self.registration.getNotifications() : []) {
    if (old.tag !== tag && !current?.includes(old.tag)) old.close();
  }
  if (receipt) await ask<{ noted: boolean }>("push/arrived", "noted", { receipt });
}
