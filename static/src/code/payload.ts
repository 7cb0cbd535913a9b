// A document as named fields, and as the CBOR map that is signed. The fields themselves come from the pack.
import { type CBORType, decodeCBOR, encodeCBOR } from "@levischuck/tiny-cbor";
import type { Field, Kind } from "../pack/shapes";
import { shipped } from "../pack/shipped";
import { lengthOf } from "../text/typed";
import { type Bytes, fromHex, toHex } from "./bytes";

export type Value = string | number | boolean | number[];

/** Byte fields are held as hex, as the API gives them. */
export interface Content {
  kind: string;
  section?: string;
  station?: string;
  to?: string;
  train?: string;
  incident?: string;
  about?: string;
  replaces?: string;
  rests_on?: string;
  engine_km?: string;
  name?: string;
  seq?: number;
  addressee?: string;
  strokes?: string;
  drill?: boolean;
  [name: string]: Value | undefined;
}

export interface Doc extends Content {
  id: string;
  at: number;
}

const KIND_KEY = 1;
const fieldsByKey = new Map(Object.entries(shipped.fields).map(([name, field]) => [field.key, { name, ...field }]));

export const fieldOf = (name: string): Field => shipped.fields[name] as Field;
/** Its kind, with the title, basis and statement that suit what this one says. */
export function kindOf(document: Content): Kind {
  const kind = shipped.kinds[document.kind] as Kind;
  const variant = kind?.varies_by && kind.variants?.[String(document[kind.varies_by])];
  return variant ? { ...kind, ...variant } : kind;
}

/** The library keeps a map's order. The deterministic one is shorter keys first, and then by their bytes. */
function encodeInOrder(entries: Map<number | string, CBORType>): Bytes {
  const bytesOf = ([key]: [number | string, CBORType]): string => toHex(encodeCBOR(key));
  const sorted = [...entries].map((entry) => ({ entry, key: bytesOf(entry) })).sort((a, b) => a.key.length - b.key.length || (a.key < b.key ? -1 : 1));
  return encodeCBOR(new Map(sorted.map(({ entry }) => entry))) as Bytes;
}

export function encodePayload(document: Content): Bytes {
  const entries = new Map<number, CBORType>([[KIND_KEY, kindOf(document).number]]);
  for (const [name, value] of Object.entries(document)) {
    if (name === "kind" || value === undefined || String(value) === "") continue;
    entries.set(fieldOf(name).key, fieldOf(name).type === "bytes" ? fromHex(String(value)) : value);
  }
  return encodeInOrder(entries);
}

export function decodePayload(payload: Uint8Array): Doc {
  const entries = decodeCBOR(payload);
  if (!(entries instanceof Map)) throw new Error("not a map");
  const kind = Object.keys(shipped.kinds).find((name) => shipped.kinds[name]?.number === entries.get(KIND_KEY));
  if (!kind || toHex(encodeInOrder(entries)) !== toHex(payload)) throw new Error("no known kind, or not in deterministic form");
  const document: Content = { kind };
  for (const [key, value] of entries) {
    const field = fieldsByKey.get(key as number);
    // A plain value under a key that we don't know is passed over, so that a later release can add fields.
    if (field ? !fits(field, value) : !Number.isInteger(key) || !isPlain(value)) throw new Error("a bad field");
    if (field) document[field.name] = value instanceof Uint8Array ? toHex(value) : (value as Value);
  }
  if (["id", "at", ...kindOf(document).required].some((name) => (document[name] ?? "") === "")) {
    throw new Error("a field is missing");
  }
  return document as Doc;
}

function isPlain(value: unknown): boolean {
  return Number.isInteger(value) || value instanceof Uint8Array || ["string", "boolean", "bigint"].includes(typeof value);
}

function fits({ type, limit }: Field, value: unknown): boolean {
  const within = (number: unknown, least: number, most: number): boolean =>
    Number.isInteger(number) && (number as number) >= least && (number as number) <= most;
  switch (type) {
    case "text":
    case "term":
      return typeof value === "string" && lengthOf(value) <= limit && !/[\x00-\x1f\x7f]/.test(value);
    case "bytes":
      return value instanceof Uint8Array && value.length <= limit;
    case "number":
      return within(value, -limit, limit);
    case "time":
      return within(value, 0, limit);
    case "flag":
      return typeof value === "boolean";
    case "metres":
      return Array.isArray(value) && value.length <= limit && value.every((metres) => within(metres, 1, 9999));
  }
}
