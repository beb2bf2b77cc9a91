// Kept versions of users' files. Before we replace or remove one, what it held is copied to the
// lasting state folder: one folder per file, with the versions numbered from 1.
import { UserError } from "../errors.ts";
import { userStateFolder } from "../layers/home.ts";
import { join } from "../path.ts";
import { toBytes } from "../text/decode.ts";
import { md5Hex } from "../text/hash.ts";
import type { Runtime } from "../types.ts";
import { sameBytes } from "./bytes.ts";
import { withLock } from "./locks.ts";
import { listFolder, readBytesOrNull, readOwnTextOrNull, statOrNull } from "./read.ts";
import { remove, writeFile } from "./store.ts";

export interface Version {
  /** Grows with each version of a file, and is never reused. */
  number: number;
  /** When this text was replaced or removed, in epoch milliseconds. */
  keptAt: number;
  size: number;
  /** Where the copy is. */
  path: string;
}

export const MAX_VERSIONS = 20;
/** Holds the file's path, since the folder's name is only a hash. */
const LABEL = "path";

function versionsRoot(runtime: Runtime): string {
  return join(userStateFolder(runtime.callerEnv), "versions");
}

function folderOf(runtime: Runtime, file: string): string {
  return join(versionsRoot(runtime), md5Hex(file));
}

function holds(path: string, content: Uint8Array): boolean {
  const bytes = readBytesOrNull(path);
  return bytes !== null && sameBytes(bytes, content);
}

/** The kept versions of a file, newest first. `file` is an absolute path, and need not exist. */
export function listVersions(runtime: Runtime, file: string): Version[] {
  const folder = folderOf(runtime, file);
  const versions = listFolder(folder).flatMap((name) => {
    const path = join(folder, name);
    const info = /^\d+$/.test(name) ? statOrNull(path) : null;
    return info ? { number: Number(name), keptAt: Number(info.mtime), size: info.size, path } : [];
  });
  return versions.sort((a, b) => b.number - a.number);
}

/** Every file that has kept versions, deleted ones too. */
export function listVersionedFiles(runtime: Runtime): string[] {
  const root = versionsRoot(runtime);
  return listFolder(root).flatMap((name) => readOwnTextOrNull(join(root, name, LABEL)) ?? [])
    .sort();
}

function addVersion(runtime: Runtime, file: string, content: Uint8Array): Version {
  const folder = folderOf(runtime, file);
  return withLock(folder, () => {
    const [newest] = listVersions(runtime, file);
    if (newest && holds(newest.path, content)) return newest;
    if (readOwnTextOrNull(join(folder, LABEL)) !== file) writeFile(join(folder, LABEL), file);
    writeFile(join(folder, String((newest?.number ?? 0) + 1)), content);
    const versions = listVersions(runtime, file);
    for (const { path } of versions.slice(MAX_VERSIONS)) remove(path);
    return versions[0];
  });
}

/** Keeps what a file holds now, as before an editor is opened on it. Null if it is absent. */
export function keepVersion(runtime: Runtime, file: string): Version | null {
  const content = readBytesOrNull(file);
  return content && addVersion(runtime, file, content);
}

/**
 * Writes a user's file, and returns the version that holds what it replaced: null if the file is
 * new or unchanged. If that version cannot be kept, the file is left alone.
 */
export function saveKeepingVersion(
  runtime: Runtime,
  file: string,
  content: string | Uint8Array,
): Version | null {
  if (holds(file, toBytes(content))) return null;
  const replaced = keepVersion(runtime, file);
  writeFile(file, content);
  return replaced;
}

/** Removes a user's file, and returns the version that holds it: null if it was absent. */
export function removeKeepingVersion(runtime: Runtime, file: string): Version | null {
  const removed = keepVersion(runtime, file);
  remove(file);
  return removed;
}

/** The version of that number, or else the newest that differs from what the file holds now. */
export function findVersion(runtime: Runtime, file: string, number?: number): Version {
  const versions = listVersions(runtime, file);
  const current = readBytesOrNull(file);
  const found = number === undefined
    ? versions.find(({ path }) => !current || !holds(path, current))
    : versions.find((version) => version.number === number);
  if (found) return found;
  if (number === undefined || versions.length === 0) {
    throw new UserError(`No earlier version of ${file} is kept.`);
  }
  const numbers = versions.map((version) => version.number).join(", ");
  throw new UserError(`There is no version ${number} of ${file}.`, `Choose one of ${numbers}.`);
}

export function readVersion({ path }: Version): Uint8Array {
  return Deno.readFileSync(path);
}

/** Puts a version back. What the file held is kept, so this can be undone too. */
export function restoreVersion(runtime: Runtime, file: string, number?: number) {
  const restored = findVersion(runtime, file, number);
  return { restored, replaced: saveKeepingVersion(runtime, file, readVersion(restored)) };
}

/** Lets the versions follow a renamed file. They come after any that the new name has. */
export function moveVersions(runtime: Runtime, from: string, to: string): void {
  if (from === to) return;
  for (const version of listVersions(runtime, from).toReversed()) {
    const copy = addVersion(runtime, to, readVersion(version));
    Deno.utimeSync(copy.path, new Date(version.keptAt), new Date(version.keptAt));
  }
  remove(folderOf(runtime, from));
}
