// The file store: whatever we write is owner-only, and a reader sees the old file or the new one.
import { toJson } from "../json.ts";
import { dirname, join } from "../path.ts";
import { toBytes } from "../text/decode.ts";
import { isAbsence, readOwnTextOrNull, realPath } from "./read.ts";
import { writeAll } from "./streams.ts";

export interface WriteOptions {
  executable?: boolean;
  /** Skips the flush to disk, for state that can be made again. */
  volatile?: boolean;
}

/** Starts the name of a file that is still being written. */
export const PARTIAL_PREFIX = ".partial-";

export function ensureFolder(folder: string): string {
  Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}

/** Replaces a file in one step, making its folders. A symbolic link is written through. */
export function writeFile(path: string, content: string | Uint8Array, options: WriteOptions = {}) {
  const target = realPath(path);
  const unique = `${Deno.pid}-${Math.random().toString(36).slice(2)}`;
  const partial = join(ensureFolder(dirname(target)), PARTIAL_PREFIX + unique);
  const mode = options.executable ? 0o700 : 0o600;
  const file = Deno.openSync(partial, { write: true, createNew: true, mode });
  try {
    try {
      writeAll(file, toBytes(content));
      if (!options.volatile) file.syncDataSync();
    } finally {
      file.close();
    }
    Deno.renameSync(partial, target);
  } catch (error) {
    remove(partial);
    if (error instanceof Error) error.message = `Cannot write ${path}: ${error.message}`;
    throw error;
  }
}

export function appendFile(path: string, content: string | Uint8Array): void {
  ensureFolder(dirname(path));
  Deno.writeFileSync(path, toBytes(content), { append: true, mode: 0o600 });
}

/** Removes a file, a link or a whole folder, and tells whether it was there. */
export function remove(path: string): boolean {
  try {
    Deno.removeSync(path, { recursive: true });
    return true;
  } catch (error) {
    if (isAbsence(error)) return false;
    throw error;
  }
}

export function writeJson(path: string, value: unknown, options?: WriteOptions): void {
  writeFile(path, `${toJson(value)}\n`, options);
}

/** JSON that we stored ourselves. A corrupt file reads as absent, so the next write heals it. */
export function readStoredJson(path: string): unknown {
  const text = readOwnTextOrNull(path);
  try {
    return text === null ? null : JSON.parse(text);
  } catch {
    return null;
  }
}
