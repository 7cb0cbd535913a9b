// What a phone keeps. Every later release must open it: add fields, and change none without a migration here.
import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { Fix, Point } from "../guide/bounds";
import type { End, Facts, Pack, Section } from "../pack/shapes";

/** What the crew has typed or chosen about the train, as typed. */
export interface Details {
  train: string;
  to: string;
  engine_km: string;
  rear_km: string;
  km_runs: string;
  cause: string;
  note: string;
  name: string;
  their_name: string;
  engine?: string;
  /** Whether the detonators are down, as an earlier release's correction said. */
  laid?: string;
  /** Where the phone was, at the train, when the place was given. */
  given_at?: Point;
}

export interface Answer {
  step: string;
  /** A choice's id, or "back" or "abandon". */
  answer: string;
  at: number;
  note?: string;
  /** The part in which it was given. */
  as?: string;
  /** What its step was showing. If a change adds to that, the step is due again. */
  saw?: string[];
  /** The facts that a change sets, or that a chosen section adds to its answer. "" makes one unknown again. */
  sets?: Facts;
  /** Every detonator on the rail at an end after this entry, in metres from the train. */
  laid?: Laid;
  /** The steps whose earlier answers a change takes out of force. */
  voids?: string[];
  /** The part of the person from whose phone a change came, or "crew" if it did not say. */
  from?: string;
  /** For a code that was taken in: its writer's incident, and how far that had got. */
  heard?: [incident: string, seq: number];
}

export type Laid = Partial<Record<End, number[]>>;

export interface Drill {
  situation: Facts;
  replies: string[];
}

export interface Incident {
  id: string;
  /** The staff number of whoever was signed in, or empty. */
  owner: string;
  revision: number;
  startedAt: number;
  touchedAt: number;
  closed: boolean;
  /** The version of the pack that it began with. */
  pack: string;
  section?: Section;
  /** What the saved duty, or another phone, has said. */
  known: Facts;
  log: Answer[];
  details: Details;
  /** The latest code of each kind. */
  documents: Record<string, string>;
  seq: number;
  drill?: Drill;
  /** A correction that is being typed. The papers stand as they are until it is issued. */
  correcting?: Pick<Incident, "details" | "section">;
  /** The advice has been corrected, and the crew has yet to say that the station knows. */
  mustResend?: boolean;
  /** The engine on a written authority that he was told of, when he said that he still goes. */
  goesDespite?: string;
  /** Meanwhile, the digest of the advice that the station was last given. */
  lastSent?: string;
  /** Where the ends of the train are. A late one was fixed after he had started walking out. */
  marks?: Partial<Record<End, Fix & { isLate: boolean }>>;
  /** The train's number came from a scan, so it cannot be used to check a paper. */
  trainIsScanned?: boolean;
  /** Another phone's code that differs from this one's answers. Nothing changes until he has chosen. */
  comparing?: string;
  /** Who has yet to hear of a change: keys of WHO_TO_TELL in guide/consequences.ts. */
  mustTell?: string[];
  /** Help has been asked for, so the train stays whatever is answered later (6.05). */
  helpWasAsked?: boolean;
  /** An instruction has been scanned, and is waiting for this person's acknowledgement. */
  mustAcknowledge?: boolean;
  /** The digest of a corrected instruction that was acknowledged on paper. */
  acknowledgedOnPaper?: string;
  /** The phone's clock was changed by so many seconds. If nothing was counting meanwhile, the time stood is unknown. */
  clockJump?: { seconds: number; isUnknown: boolean };
}

/** A code that was made or scanned here. Those that are unsent are the outbox. */
export interface Held {
  digest: string;
  code: string;
  kind: string;
  about?: string;
  owner: string;
  keptAt: number;
  /** A station's own paper is only "kept": the server has it already. */
  state: "unsent" | "sent" | "rejected" | "kept";
  /** Made on this phone, or scanned with or without a signature that it could check. The first release did not say. */
  origin?: "here" | "verified" | "unverified";
}

/** What the server has said of a paper. */
export interface News {
  superseded?: boolean;
  km?: string | null;
  seen_at?: number;
  /** Empty if it was Control that saw it. */
  seen_station?: string;
  status?: string;
}

export type Worded = Record<"en" | "hi", string>;
export type WordLine = Worded & { at: number | null; is_good: boolean };

/** What crewapp/register/breakdowns/crew_word.py says of a stop's advice and its help. */
export interface Word {
  advice: string;
  progress: WordLine[];
  engines: WordLine[];
  side: Worded | null;
  headline: Worded | null;
  remarks: Worded[];
  is_coming: boolean;
  /** Names the engine's journey, if it comes on a written authority. */
  written: string | null;
}

export interface Identity {
  person: { staff_number: string; name: string; role: string; station: string | null };
  signer?: { kid: string; key: CryptoKey; point: string; enrolled: boolean };
}

export interface TrustedKey {
  kid: string;
  station: string | null;
  jwk: JsonWebKey;
  valid_from: number;
  valid_until: number | null;
  role?: string;
  name?: string;
}

export interface Trust {
  keys: TrustedKey[];
  /** When the server last gave all of it, or 0 while it never has. */
  time: number;
  /** How far it has come in the server's order of changes. */
  place?: { series: string; stations: number; people: number };
  unnamed?: string[];
}

export interface Duty {
  section: string;
  to: string;
  train: string;
  crew: string;
  role: string;
  /** "passenger" or "goods". */
  kind?: string;
  engine?: string;
  savedAt: number;
}

export interface Paper {
  number: string;
  code: string;
  digest?: string;
}

/** Each `time` is the server's, when that list was fetched. */
export interface RulesRead {
  mark: string;
  isSigned: boolean;
  /** By named place: the words and their citation in English, and then both in Hindi. */
  said: Record<string, string[]>;
}

export interface Things {
  identity?: Identity;
  revoked?: boolean;
  duty?: Duty;
  lastPart?: string;
  /** How long the open stop had lasted when the app last ran. */
  stood?: { id: string; seconds: number };
  readsAloud?: boolean;
  /** By staff number: the edition of the railway's rules that he last acknowledged, and what it said. */
  rulesRead?: Record<string, RulesRead>;
  /** The phone's clock minus the server's, in seconds. */
  drift?: number;
  trust?: Trust;
  /** A Guard who is deputed as Pilot Guard. */
  deputed?: boolean;
  /** What a Pilot Guard types at a station's desk. */
  deskCode?: string;
  /** This browser is its station's desk. */
  isDesk?: boolean;
  sections?: { sections: Section[]; demo: boolean; control?: string; railway?: string; time: number; version?: string };
  papers?: Paper[];
  /** Digests of papers that have been cancelled or withdrawn, each with the last status that this phone knows. */
  spent?: [string, string][];
  news?: [string, News][];
  /** The last word about a stop, with the server's time and this phone's when it came. */
  word?: Word & { stop: string; time: number; heardAt: number };
}

interface Schema extends DBSchema {
  incidents: { key: string; value: Incident };
  records: { key: string; value: Held };
  packs: { key: string; value: Pack };
  things: { key: string; value: Things[keyof Things] };
}

/** After this long untouched, an open stop no longer holds back an update. */
const STALE_SECONDS = 12 * 3600;

// The service worker has no page. In the demonstration, each person's page names a store of his own.
const page = (globalThis as { document?: { documentElement?: { dataset: { store?: string } } } }).document;

let opening: Promise<IDBPDatabase<Schema>> | undefined;

export async function database(): Promise<IDBPDatabase<Schema>> {
  opening ??= openDB<Schema>(page?.documentElement?.dataset.store ?? "crewapp", 1, {
    upgrade(created) {
      created.createObjectStore("incidents", { keyPath: "id" });
      created.createObjectStore("records", { keyPath: "digest" });
      created.createObjectStore("packs", { keyPath: "version" });
      created.createObjectStore("things");
    },
    blocking(_current, _next, event) {
      (event.target as IDBDatabase).close();
      opening = undefined;
    },
    terminated: () => (opening = undefined),
  });
  return opening.catch((error) => {
    opening = undefined;
    throw error;
  });
}

export const phoneTime = (): number => Math.floor(Date.now() / 1000);

/** Only a person ends a stop. Its age cannot, because the clock may be wrong. */
export const isUnderWay = (incident: Incident): boolean => !incident.closed && !incident.drill;

export function holdsBackUpdates(incident: Incident): boolean {
  return isUnderWay(incident) && Math.abs(phoneTime() - incident.touchedAt) < STALE_SECONDS;
}

export async function readThings(): Promise<Things> {
  const { store } = (await database()).transaction("things");
  const [names, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
  return Object.fromEntries(names.map((name, index) => [name, values[index]]));
}

export async function writeThings(things: Things): Promise<void> {
  const writing = (await database()).transaction("things", "readwrite", { durability: "strict" });
  await Promise.all([...Object.entries(things).map(([name, value]) => writing.store.put(value, name)), writing.done]);
}

/** Tells the other tabs to read the store again. */
export const changes = typeof BroadcastChannel === "undefined" ? undefined : new BroadcastChannel("crewapp");
