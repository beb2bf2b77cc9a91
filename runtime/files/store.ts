// The file store: whatever we write is owner-only, and a reader sees the old file or the new one.
import { isDiskFull, UserError } from "../errors.ts";
import { toJson, tryJson } from "../json.ts";
import { dirname, join, resolve } from "../path.ts";
import { toBytes } from "../text/decode.ts";
import {
  isAbsence,
  isFile,
  isFolder,
  readLinkOrNull,
  readOwnTextOrNull,
  realPath,
} from "./read.ts";
import { writeAll } from "./streams.ts";

export interface WriteOptions {
  executable?: boolean;
  /** Skips the flush to disk, for state that can be made again. */
  volatile?: boolean;
  /** For a copy that keeps the time of its original. */
  modifiedAt?: Date;
}

/** Starts the name of a file that is still being written. */
export const PARTIAL_PREFIX = ".partial-";

export function ensureFolder(folder: string): string {
  Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}

const MAX_LINK_HOPS = 40;

/** The file that a write to `path` must replace, so that a link stays a link. */
function targetOf(path: string): string {
  let target = path;
  for (let hops = 0; hops < MAX_LINK_HOPS; hops++) {
    const link = readLinkOrNull(target);
    if (link === null) return target;
    target = resolve(realPath(dirname(target)), link);
    // Making that folder could hide a disk that is not mounted, or block a checkout.
    if (!isFolder(dirname(target))) {
      throw new UserError(
        `Cannot write ${path}: it is a link to ${target}, whose folder is not there.`,
        "Bring that folder back, or remove the link.",
      );
    }
  }
  throw new UserError(`Cannot write ${path}: its links form a loop.`, "Remove the link.");
}

/** Replaces a file in one step, making its folders. A symbolic link is written through. */
export function writeFile(path: string, content: string | Uint8Array, options: WriteOptions = {}) {
  const target = targetOf(path);
  const unique = `${Deno.pid}-${Math.random().toString(36).slice(2)}`;
  const partial = join(ensureFolder(dirname(target)), PARTIAL_PREFIX + unique);
  const mode = options.executable ? 0o700 : 0o600;
  const file = Deno.openSync(partial, { write: true, createNew: true, mode });
  try {
    try {
      writeAll(file, toBytes(content));
      if (options.modifiedAt) file.utimeSync(options.modifiedAt, options.modifiedAt);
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

/** Tells whether `write` found room. Any other failure is thrown. */
export function writeIfRoom(write: () => void): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (isDiskFull(error)) return false;
    throw error;
  }
}

/**
 * For a small status that must not stay out of date on a full disk. There it is written over the
 * old one, which most file systems allow, or else the old one is removed. Tells if it is stored.
 */
export function writeStatus(path: string, value: unknown): boolean {
  const bytes = toBytes(`${toJson(value)}\n`);
  if (writeIfRoom(() => writeFile(path, bytes, { volatile: true }))) return true;
  const isStored = isFile(path) && writeIfRoom(() => {
    using file = Deno.openSync(path, { write: true });
    writeAll(file, bytes);
    file.truncateSync(bytes.length);
  });
  if (!isStored) remove(path);
  return isStored;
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
  return text === null ? null : tryJson(text) ?? null;
}
