import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { toBytes } from "./decode.ts";

/** A short name for some content, for folders and caches. Not for secrets. */
export function md5Hex(content: string | Uint8Array): string {
  return bytesToHex(md5(toBytes(content)));
}
