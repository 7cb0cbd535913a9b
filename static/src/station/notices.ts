// The notice that follows an entry would mislead once the page has gone on to show later events.

// Until then a change is probably that same entry, coming back from the server.
const FRESH_MS = 30_000;

export function dropOldNotices(shownAt: number): void {
  if (Date.now() - shownAt > FRESH_MS) for (const notice of document.querySelectorAll(".said")) notice.remove();
}
