// A page that refreshes itself, counts down, and says when it has gone stale.

const REFRESH_MS = 5000;
const STALE_MS = 20_000;

export function keepLive(): void {
  const live = document.getElementById("live");
  const stale = document.getElementById("stale");
  if (!live || !stale) return;
  // The wall clock, because it goes on counting while a device sleeps.
  let fetchedAt = Date.now();
  let content = withoutClocks(live);

  const tick = (): void => {
    const age = Date.now() - fetchedAt;
    stale.hidden = age < STALE_MS;
    live.classList.toggle("stale", age >= STALE_MS);
    for (const countdown of live.querySelectorAll<HTMLElement>("[data-seconds]")) {
      const left = Math.max(0, Number(countdown.dataset.seconds) - Math.floor(age / 1000));
      countdown.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
    }
  };

  const refetch = async (): Promise<void> => {
    const askedAt = Date.now();
    const response = await fetch(location.href, { redirect: "error" });
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("live");
    if (!response.ok || !fresh || askedAt < fetchedAt) return;
    fetchedAt = askedAt;
    // Replacing all of an unchanged page would take the focus, or a button from under a finger.
    if (withoutClocks(fresh) === content) {
      const clocks = fresh.querySelectorAll("[data-clock]");
      live.querySelectorAll("[data-clock]").forEach((clock, index) => clock.replaceWith(clocks[index] ?? clock));
    } else {
      content = withoutClocks(fresh);
      live.replaceChildren(...fresh.childNodes);
    }
    tick();
  };

  setInterval(tick, 1000);
  setInterval(() => document.hidden || refetch().catch(() => undefined), REFRESH_MS);
  document.addEventListener("visibilitychange", () => {
    tick();
    refetch().catch(() => undefined);
  });
}

function withoutClocks(region: HTMLElement): string {
  const copy = region.cloneNode(true) as HTMLElement;
  for (const clock of copy.querySelectorAll("[data-clock]")) clock.remove();
  return copy.innerHTML;
}
