// A push becomes a notification, with no page open.
import { ask } from "../device/network";

declare const self: ServiceWorkerGlobalScope;

type Pushed = Partial<Record<"title" | "body" | "tag" | "page" | "receipt", string>>;

function read(data: PushMessageData | null): Pushed {
  try {
    return data?.json() ?? {};
  } catch {
    return {};
  }
}

/** Even one that cannot be read is shown, or Safari takes the permission away. */
export async function showPush(data: PushMessageData | null): Promise<void> {
  const { title = "crewapp", body, tag = "crewapp", page = "/station/", receipt } = read(data);
  // `renotify` makes a repeat sound again.
  const options = { body, tag, data: page, requireInteraction: true, renotify: true, vibrate: [400, 200, 400] };
  await self.registration.showNotification(title, options);
  if (receipt) await ask<{ noted: boolean }>("push/arrived", "noted", { receipt });
}
