import { sha256 } from "@noble/hashes/sha2.js";
import { toBytes } from "../../runtime/text/decode.ts";

export function sha256Hex(text: string): string {
  return sha256(toBytes(text)).toHex();
}

export function randomHex(bytes: number): string {
  return crypto.getRandomValues(new Uint8Array(bytes)).toHex();
}

/** Compares in a time that tells nothing about where, or whether, the two differ. */
export function sameSecret(left: string, right: string): boolean {
  const [a, b] = [sha256(toBytes(left)), sha256(toBytes(right))];
  return a.reduce((difference, byte, index) => difference | (byte ^ b[index]), 0) === 0;
}

export async function pbkdf2Hex(password: string, salt: string, iterations: number) {
  const encoder = new TextEncoder();
  const material = encoder.encode(password);
  const key = await crypto.subtle.importKey("raw", material, "PBKDF2", false, ["deriveBits"]);
  const recipe = { name: "PBKDF2", hash: "SHA-256", salt: encoder.encode(salt), iterations };
  return new Uint8Array(await crypto.subtle.deriveBits(recipe, key, 256)).toHex();
}
