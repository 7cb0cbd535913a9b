// Each person in the demonstration has a phone of his own: a store in this browser, with his own key.
import { deleteDB, openDB } from "idb";
import { cookie } from "../device/preferences";
import { refresh } from "../device/refresh";
import { type Duty, database, type Held, phoneTime, readThings, type Things, writeThings } from "../device/store";
import { pause } from "../device/waiting";

interface Change {
  next: string;
  code?: string;
  duty?: Omit<Duty, "savedAt"> | null;
  /** For a reset: everyone whose phone is to be erased. */
  erase?: string[];
}

const HANDED = "demo-handed-code";
// Another tab may be holding a store open.
const ERASING_MS = 3000;

const storeOf = (person: string): string => `crewapp-demo-${person}`;
const lastRunOf = (person: string): string => `demo-run-${person}`;
const whoAndWhen = (): string => [cookie("demo_phone"), cookie("demo_run")].join();

/** A page that was left open as someone else must not go on under the new person's session. */
export function takeUpPhone(): void {
  const [person, openedAs] = [cookie("demo_phone"), whoAndWhen()];
  if (person) document.documentElement.dataset.store = storeOf(person);
  // This page is the answer to a form, and it moves on by itself.
  if (location.pathname.startsWith("/demo/")) return;
  const reloadIfChanged = (): unknown => !document.hidden && whoAndWhen() !== openedAs && location.reload();
  for (const type of ["pageshow", "focus", "visibilitychange"]) addEventListener(type, reloadIfChanged, true);
}

/** The first time that a phone is picked up in a story, the last try goes. Its key stays. */
async function beginAfresh(duty: Change["duty"]): Promise<void> {
  const [name, run] = [lastRunOf(cookie("demo_phone") ?? ""), cookie("demo_run") ?? ""];
  if ((localStorage.getItem(name) ?? "") !== run) {
    const opened = await database();
    const { identity, trust, sections } = await readThings();
    await Promise.all((["incidents", "records", "things"] as const).map((store) => opened.clear(store)));
    await writeThings({ identity, trust, sections });
    localStorage.setItem(name, run);
  }
  if (duty && !(await readThings()).duty) await writeThings({ duty: { ...duty, savedAt: phoneTime() } });
}

/** The kinds of record on a person's phone. One that has not been picked up in this try has only the last try's. */
export async function kindsHeldBy(person: string): Promise<string[]> {
  if (localStorage.getItem(lastRunOf(person)) !== cookie("demo_run")) return [];
  // A store that has gone must not be made anew here, without its tables.
  const upgrade = (
    _store: unknown,
    _old: number,
    _new: unknown,
    making: { abort(): void; done: Promise<void> },
  ): void => {
    making.done.catch(() => undefined);
    making.abort();
  };
  const opened = await openDB(storeOf(person), undefined, { upgrade }).catch(() => undefined);
  const records: Held[] = (await opened?.getAll("records").finally(() => opened.close())) ?? [];
  return records.map(({ kind }) => kind);
}

/** Enrols its key and fetches the other people's, so that the first code is signed and can be checked. */
async function ready(duty: Change["duty"]): Promise<void> {
  await beginAfresh(duty);
  const things = await readThings();
  await refresh(things, (changed: Things) => {
    Object.assign(things, changed);
    return writeThings(changed);
  });
}

export async function changePhones(page: HTMLElement): Promise<void> {
  const { next, code, duty, erase }: Change = JSON.parse(page.dataset.change ?? "");
  try {
    sessionStorage.clear();
    if (code) sessionStorage.setItem(HANDED, code);
    const stores = erase ? ["crewapp", "crewapp-desk", ...erase.map(storeOf)] : [];
    await Promise.race([Promise.all(stores.map((store) => deleteDB(store))), pause(ERASING_MS)]);
    if (cookie("demo_phone")) await ready(duty);
  } finally {
    location.replace(next);
  }
}

/** Gives the app a handed code as a paste, which is one of the ways in which any code reaches its scanner. */
export function deliverHandedCode(): void {
  const code = sessionStorage.getItem(HANDED);
  if (!code) return;
  const paste = Object.assign(new Event("paste", { cancelable: true }), { clipboardData: { getData: () => code } });
  const deliver = (): void => {
    sessionStorage.removeItem(HANDED);
    dispatchEvent(paste);
  };
  // By then the app has its keys in memory.
  addEventListener("first-read", () => setTimeout(deliver), { once: true });
}
