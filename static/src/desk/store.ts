// What a station's browser keeps for an outage. Every later release must open it: add fields, and change none.
import { type DBSchema, type IDBPDatabase, openDB } from "idb";

export interface Desk {
  kid: string;
  key: CryptoKey;
  point: string;
  /** Empty until the server has taken it as a desk. */
  mark: string;
  station: string;
  standing: "good" | "ended" | "unknown";
}

/** The server's briefing, with how this browser stood when it came. Python reads the rest. */
export interface Told {
  version: string;
  time: number;
  drift: number;
  counted: number;
  /** The number of the last entry that it takes account of, and the last serial of each kind of paper by then. */
  includes: number;
  serials: Record<string, number>;
  on_duty: { name: string; staff_number: string };
  sections: { figures: { code: string }; shared: object }[];
  /** When each lately revoked key ceased to be valid, by its id. */
  revoked?: Record<string, number>;
}

export interface Signed {
  text: string;
  signature: string;
}

export interface ReadCode {
  digest: string;
  document: object;
  signers?: string[][];
}

export interface Entry extends Signed {
  number: number;
  keptAt: number;
  /** In words, for when it can never be sent. */
  summary: string;
  /** The codes in it, as read here, since Python cannot read them in a browser. */
  codes: Record<string, ReadCode>;
}

export interface Kept {
  /** Any of the station's browsers has this. */
  glance?: { html: string; time: number };
  desk?: Desk;
  told?: Told;
  made?: number;
  received?: number;
  serials?: Record<string, number>;
  /** The seconds that the desk has seen pass while it was open. No clock can add to them. */
  counted?: number;
  printed?: string[];
}

interface Schema extends DBSchema {
  kept: { key: string; value: Kept[keyof Kept] };
  entries: { key: number; value: Entry };
  compiled: { key: string; value: Uint8Array };
}

let opening: Promise<IDBPDatabase<Schema>> | undefined;

export async function deskStore(): Promise<IDBPDatabase<Schema>> {
  opening ??= openDB<Schema>("crewapp-desk", 1, {
    upgrade(created) {
      created.createObjectStore("kept");
      created.createObjectStore("entries", { keyPath: "number" });
      created.createObjectStore("compiled");
    },
    terminated: () => (opening = undefined),
  });
  return opening.catch((error) => {
    opening = undefined;
    throw error;
  });
}

export async function readKept(): Promise<Kept> {
  const { store } = (await deskStore()).transaction("kept");
  const [names, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}

/** All of it reaches the disk, or none. An entry whose number is taken fails the whole write. */
export async function keep(changed: Kept, entries: Entry[] = []): Promise<void> {
  const writing = (await deskStore()).transaction(["kept", "entries"], "readwrite", { durability: "strict" });
  const values = Object.entries(changed).map(([name, value]) => writing.objectStore("kept").put(value, name));
  await Promise.all([...values, ...entries.map((entry) => writing.objectStore("entries").add(entry)), writing.done]);
}

export async function entriesAfter(number: number, most?: number): Promise<Entry[]> {
  return (await deskStore()).getAll("entries", IDBKeyRange.lowerBound(number, true), most);
}

export const unsentCount = ({ made = 0, received = 0 }: Kept): number => Math.max(0, made - received);
