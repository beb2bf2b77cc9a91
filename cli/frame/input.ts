import { decodeText, joinBytes } from "../../runtime/text/decode.ts";

const CHUNK_BYTES = 1 << 16;

/** All of standard input. */
export function readInputBytes(): Uint8Array {
  const chunks: Uint8Array[] = [];
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (let size = Deno.stdin.readSync(buffer); size; size = Deno.stdin.readSync(buffer)) {
    chunks.push(buffer.slice(0, size));
  }
  return joinBytes(chunks);
}

export function readInputText(): string {
  return decodeText(readInputBytes());
}

/** One line of standard input, or null at its end. What follows is left for the next reader. */
export function readInputLine(): string | null {
  const bytes: number[] = [];
  const byte = new Uint8Array(1);
  while (Deno.stdin.readSync(byte)) {
    bytes.push(byte[0]);
    if (byte[0] === 0x0a) break;
  }
  return bytes.length === 0 ? null : decodeText(Uint8Array.from(bytes)).replace(/\n$/, "");
}
