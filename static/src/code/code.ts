// `CRW1:` + Base45 of a tagged COSE_Sign1 with ES256, as in crewapp/signing/code.py.
import { type CBORType, decodeCBOR, encodeCBOR } from "@levischuck/tiny-cbor";
import { sha256 } from "@noble/hashes/sha2.js"; // WebCrypto's digest is missing over plain HTTP.
import { shipped } from "../pack/shipped";
import { fromBase45, toBase45 } from "./base45";
import { type Bytes, fromHex, toHex } from "./bytes";
import { type Content, decodePayload, type Doc, encodePayload } from "./payload";

export interface Code {
  text: string;
  kid: string;
  digest: string;
  signed: Bytes;
  signature: Bytes;
  document: Doc;
}

export const NO_KEY = "0000000000000000";
export const ES256 = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };

const PREFIX = "CRW1:";
const SIGN1_TAG = 0xd2;
const CHECK_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

export const digestOf = (bytes: Uint8Array): string => toHex(sha256(bytes));

const protectedHeader = (kid: string): Uint8Array => encodeCBOR(new Map<number, CBORType>([[1, -7], [4, fromHex(kid)]]));

function toBeSigned(kid: string, payload: Uint8Array): Bytes {
  return encodeCBOR(["Signature1", protectedHeader(kid), new Uint8Array(), payload]) as Bytes;
}

function wrap(kid: string, payload: Uint8Array, signature: Uint8Array): string {
  return PREFIX + toBase45(Uint8Array.from([SIGN1_TAG, ...encodeCBOR([protectedHeader(kid), new Map(), payload, signature])]));
}

function parse(text: string): Code {
  const [header, , payload, signature] = decodeCBOR(fromBase45(text.slice(PREFIX.length)).subarray(1)) as [Uint8Array, ...CBORType[]];
  const kid = toHex(header.subarray(-8));
  const isWhole = payload instanceof Uint8Array && signature instanceof Uint8Array && kid.length === NO_KEY.length;
  // Rebuilding it rules out any other prefix, tag, algorithm or header.
  if (!isWhole || signature.length !== (kid === NO_KEY ? 0 : 64) || wrap(kid, payload, signature) !== text) {
    throw new Error("not our envelope");
  }
  const signed = toBeSigned(kid, payload);
  return { text, kid, signed, signature: signature as Bytes, digest: digestOf(payload), document: decodePayload(payload) };
}

// Every drawing of a screen reads the same few papers again.
const read = new Map<string, Code | null>();

/** Null if it is not a well-formed code. Reading says nothing about the signature: see verdict.ts. */
export function readCode(text = ""): Code | null {
  if (text.length > shipped.max_code_length) return null;
  try {
    if (!read.has(text)) read.set(text, parse(text.trim().toUpperCase()));
  } catch {
    read.set(text, null);
  }
  return read.get(text) ?? null;
}

/** With no key, or one that fails, the document is written unsigned. */
export async function writeCode(document: Content, signer?: { kid: string; key: CryptoKey }): Promise<Code> {
  const payload = encodePayload(document);
  const signature = signer && (await crypto.subtle.sign(ES256, signer.key, toBeSigned(signer.kid, payload)).catch(() => null));
  return parse(signer && signature ? wrap(signer.kid, payload, new Uint8Array(signature)) : wrap(NO_KEY, payload, new Uint8Array()));
}

/** The digest's first 30 bits, short enough to copy by hand. */
export function checkCode(digest: string): string {
  const bits = parseInt(digest.slice(0, 8).padEnd(8, "0"), 16) >>> 2;
  const letters = [25, 20, 15, 10, 5, 0].map((shift) => CHECK_ALPHABET[(bits >> shift) & 31]).join("");
  return `${letters.slice(0, 3)}-${letters.slice(3)}`;
}
