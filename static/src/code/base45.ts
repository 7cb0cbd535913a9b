// RFC 9285. npm's base45 needs Node's Buffer, so it fails in browsers.
import type { Bytes } from "./bytes";

const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:";

export function toBase45(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += 2) {
    const group = bytes.subarray(start, start + 2);
    let value = group.reduce((sum, byte) => sum * 256 + byte, 0);
    for (let digit = 0; digit <= group.length; digit++, value = Math.floor(value / 45)) text += ALPHABET[value % 45];
  }
  return text;
}

export function fromBase45(text: string): Bytes {
  const bytes: number[] = [];
  for (let start = 0; start < text.length; start += 3) {
    const digits = Array.from(text.slice(start, start + 3), (character) => ALPHABET.indexOf(character));
    const value = digits.reduceRight((sum, digit) => sum * 45 + digit, 0);
    if (digits.length < 2 || digits.includes(-1) || value >= 256 ** (digits.length - 1)) throw new Error("not Base45");
    bytes.push(...(digits.length === 3 ? [value >> 8, value & 255] : [value]));
  }
  return Uint8Array.from(bytes);
}
