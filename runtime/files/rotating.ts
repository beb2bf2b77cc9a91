// Files that only grow, kept bounded: a full one becomes NAME.1, in place of the one before.
import { joinBytes } from "../text/decode.ts";
import { isAbsence, readBytesOrNull, statOrNull } from "./read.ts";
import { appendFile } from "./store.ts";

export function olderPart(path: string): string {
  return `${path}.1`;
}

export function appendRotating(path: string, text: string | Uint8Array, limitBytes: number): void {
  try {
    if ((statOrNull(path)?.size ?? 0) >= limitBytes) Deno.renameSync(path, olderPart(path));
  } catch (error) {
    // Another writer has just done the same.
    if (!isAbsence(error)) throw error;
  }
  appendFile(path, text);
}

/** Both parts, oldest text first. */
export function readRotated(path: string): string {
  const parts = [olderPart(path), path].flatMap((part) => readBytesOrNull(part) ?? []);
  return new TextDecoder().decode(joinBytes(parts));
}
