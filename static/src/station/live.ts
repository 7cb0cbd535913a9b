// A page that refreshes itself, counts down, and says when it has gone stale.
import { keepingFolds } from "./folds";
import { dropOldNotices } from "./notices";

// The clocks on a page go stale even when the register does not change.
const OLDEST_MS = 60_000;
const STALE_MS = 20_000;

export function keepLive(): void {
  const live = document.getElementById("live");
  const stale = document.getElementById("stale");
  if (!live || !stale) return;
  // The wall clock, because it goes on counting while a device sleeps.
  let fetchedAt = Date.now();
  let confirmedAt = fetchedAt;
  const openedAt = fetchedAt;
  let content = withoutClocks(live);

  const secondsLeft = (countdown: HTMLElement): number => Number(countdown.dataset.seconds) - Math.floor((Date.now() - fetchedAt) / 1000);
  const countdowns = (): HTMLElement[] => [...live.querySelectorAll<HTMLElement>("[data-seconds]")];

  const tick = (): void => {
    stale.hidden = Date.now() - confirmedAt < STALE_MS;
    live.classList.toggle("stale", !stale.hidden);
    for (const countdown of countdowns()) {
      const left = Math.max(0, secondsLeft(countdown));
      countdown.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
    }
  };

  const refetch = async (): Promise<void> => {
    const askedAt = Date.now();
    const response = await fetch(location.href, { redirect: "error" });
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
    if (!response.ok || !fresh || askedAt < fetchedAt) return;
    fetchedAt = confirmedAt = askedAt;
    live.dataset.pulse = fresh.dataset.pulse;
    // Replacing all of an unchanged page would take the focus, or a button from under a finger.
    if (withoutClocks(fresh) === content) {
      const clocks = fresh.querySelectorAll("[data-clock]");
      live.querySelectorAll("[data-clock]").forEach((clock, index) => clock.replaceWith(clocks[index] ?? clock));
    } else {
      content = withoutClocks(fresh);
      dropOldNotices(openedAt);
      keepingFolds(live, () => live.replaceChildren(...fresh.childNodes));
    }
    tick();
  };

  // alarms/alarms.ts passes on each answer from the server.
  addEventListener("pulse", (event) => {
    const isSame = (event as CustomEvent<string>).detail === live.dataset.pulse;
    if (isSame) confirmedAt = Date.now();
    const isOld = Date.now() - fetchedAt > OLDEST_MS || countdowns().some((countdown) => secondsLeft(countdown) <= 0);
    if ((!isSame || isOld) && !document.hidden) refetch().catch(() => undefined);
  });
  setInterval(tick, 1000);
  document.addEventListener("visibilitychange", () => {
    tick();
    if (!document.hidden) refetch().catch(() => undefined);
  });
}

function withoutClocks(region: HTMLElement): string {
  const copy = region.cloneNode(true) as HTMLElement;
  for (const fold of copy.querySelectorAll("details")) fold.open = false;
  // A form's hidden tokens are new in every copy.
  for (const clock of copy.querySelectorAll("[data-clock], input[type=hidden]")) clock.remove();
  // These draw themselves on the page, but not in one that has only been parsed.
  for (const drawn of copy.querySelectorAll("line-drawing, app-icon")) drawn.replaceChildren();
  return copy.innerHTML;
}
