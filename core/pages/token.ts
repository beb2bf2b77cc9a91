// A token is one line of base64 over gzip: a page or a script that travels in a URL.
import { Gunzip, gzipSync } from "fflate/browser";
import { UserError } from "../../runtime/errors.ts";
import { decodeText, joinBytes, toBytes } from "../../runtime/text/decode.ts";
import type { Env } from "../../runtime/types.ts";

const MAX_PAGE_BYTES = 32 << 20;
const MAX_DECODED_BYTES = 256 << 20;

const MIN_GZIP_BYTES = 20;

/** Small enough that one step of a hostile token cannot grow far past the limit. */
const STEP_BYTES = 4096;

export function encodeToken(content: string | Uint8Array): string {
  return gzipSync(toBytes(content), { mtime: 0 }).toBase64();
}

function inflate(packed: Uint8Array, limit: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    size += chunk.length;
    if (size > limit) throw new UserError(`The token holds more than ${limit >> 20} MB.`);
    chunks.push(chunk);
  });
  for (let at = 0; at < packed.length; at += STEP_BYTES) {
    stream.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
  }
  if (packed.length < MIN_GZIP_BYTES) throw new Error("too short for gzip");
  return joinBytes(chunks);
}

export function decodeTokenBytes(token: string, limit = MAX_DECODED_BYTES): Uint8Array {
  try {
    return inflate(Uint8Array.fromBase64(token.replace(/\s+/g, "")), limit);
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      "That is not a token: it must be base64 of gzip, and whole.",
      "Make one with: dashboard encode",
    );
  }
}

export function decodeToken(token: string): string {
  return decodeText(decodeTokenBytes(token, MAX_PAGE_BYTES));
}

/** Whether code that arrives in a URL may run. It is off unless the user turns it on. */
export function allowsTransient(env: Env): boolean {
  return /^(1|true|yes|on)$/i.test(env.DEVELOPER_DASHBOARD_ALLOW_TRANSIENT_URLS?.trim() ?? "");
}
