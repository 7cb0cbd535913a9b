// Making this browser its station's desk.
import { newSigner } from "../device/account";
import { ask } from "../device/network";
import type { Identity } from "../device/store";
import { keepThings } from "../kept/things";
import { t } from "../text/words";
import { type Desk, deskStore } from "./store";
import { keepHere, kept } from "./working";

export interface Present {
  mark: string;
  heard_at: number;
  is_silent: boolean;
}

function hasModuleWorkers(): boolean {
  let isAsked = false;
  try {
    // Only a browser that has them reads `type`. The address is no address, so no worker starts.
    new Worker("https://", { get type(): WorkerType { isAsked = true; return "module"; } });
  } catch {}
  return isAsked;
}

/** Pyodide needs WebAssembly's exceptions, and static blocks in classes. Only `eval` could try those, but every browser with import maps has them. */
const canRunPyodide = (): boolean => "Tag" in (globalThis.WebAssembly ?? {}) && Boolean(HTMLScriptElement.supports?.("importmap"));

export const canBeADesk = (): boolean => Boolean(isSecureContext && navigator.serviceWorker && navigator.locks) && hasModuleWorkers() && canRunPyodide();

/** Resolves to the words for why it could not, or to nothing. A desk that a restore has lost keeps its key and its entries. */
export async function becomeTheDesk(): Promise<string> {
  // It only asks. The page is already following the account, and doing that twice at once enrols two keys.
  const me = await ask<{ person: Identity["person"] | null; csrf?: string }>("me", "person");
  if (me?.person?.role !== "station-master") return t("This needs the link, and a Station Master’s sign-in.");
  if (!kept.desk || kept.desk.standing === "ended") {
    const { kid, key, point } = (await newSigner()) as Desk & { enrolled: boolean };
    await (await deskStore()).clear("entries");
    await keepHere({ desk: { kid, key, point, mark: "", station: "", standing: "good" }, told: undefined, made: 0, received: 0, serials: {} });
  }
  const desk = kept.desk as Desk;
  if (desk.station && desk.station !== me.person.station) return t("This needs the link, and a Station Master’s sign-in.");
  const device = { public_key: desk.point, label: /\((.*?)\)/.exec(navigator.userAgent)?.[1] };
  const enrolled = await ask<{ mark: string; station: string }>("desk", "mark", device, { "X-CSRFToken": me.csrf ?? "" });
  if (!enrolled) {
    if (!desk.mark) await keepHere({ desk: undefined });
    return t("The server did not answer at the last try.");
  }
  await keepHere({ desk: { ...desk, ...enrolled, standing: "good" } });
  await keepThings({ isDesk: true });
  return "";
}
