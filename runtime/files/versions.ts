// Kept versions of users' files. Before we replace or remove one, what it held is copied to the
// state folder: one folder per file, with the versions numbered from 1.
import { UserError } from "../errors.ts";
import { userStateFolder } from "../layers/home.ts";
import { dirname, join } from "../path.ts";
import { toBytes } from "../text/decode.ts";
import { md5Hex } from "../text/hash.ts";
import type { Runtime } from "../types.ts";
import { sameBytes } from "./bytes.ts";
import { withLock } from "./locks.ts";
import { listFolder, readBytesOrNull, readOwnTextOrNull, statOrNull } from "./read.ts";
import { remove, writeFile } from "./store.ts";

/**
 * Only versions of one kind push each other out. A `draft` is an editor's autosave. A `lasting` text
 * was deleted, or replaced by a much shorter one.
 */
export type VersionKind = "saved" | "draft" | "lasting";

export interface Version {
  kind: VersionKind;
  /** Grows with each version of a file, and is never reused. */
  number: number;
  /** When this text was replaced or removed, in epoch milliseconds. */
  keptAt: number;
  size: number;
  /** Where the copy is. */
  path: string;
}

export const MAX_VERSIONS = 20;
const MAX_LASTING_VERSIONS = 100;
const VERSION_NAME = /^(\d+)(?:\.(draft|lasting))?$/;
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
    const [, digits, kind = "saved"] = VERSION_NAME.exec(name) ?? [];
    const info = digits && statOrNull(path);
    if (!info) return [];
    const [number, keptAt] = [Number(digits), Number(info.mtime)];
    return { kind: kind as VersionKind, number, keptAt, size: info.size, path };
  });
  return versions.sort((a, b) => b.number - a.number);
}

/** Every file that has kept versions, deleted ones too. */
export function listVersionedFiles(runtime: Runtime): string[] {
  const root = versionsRoot(runtime);
  return listFolder(root).flatMap((name) => readOwnTextOrNull(join(root, name, LABEL)) ?? [])
    .sort();
}

function versionPath(folder: string, number: number, kind: VersionKind): string {
  return join(folder, kind === "saved" ? `${number}` : `${number}.${kind}`);
}

function makeLasting(version: Version): Version {
  const path = versionPath(dirname(version.path), version.number, "lasting");
  Deno.renameSync(version.path, path);
  return { ...version, kind: "lasting", path };
}

function isMuchShorter(size: number, before: number): boolean {
  return before - size > Math.min(before / 4, 1000);
}

/** The oldest go, but of lasting versions the shortest. */
function surplusOf(versions: Version[]): Version[] {
  const { saved = [], draft = [], lasting = [] } = Object.groupBy(versions, ({ kind }) => kind);
  const shortest = lasting.sort((a, b) => b.size - a.size).slice(MAX_LASTING_VERSIONS);
  return [...saved.slice(MAX_VERSIONS), ...draft.slice(MAX_VERSIONS), ...shortest];
}

function addVersion(runtime: Runtime, file: string, content: Uint8Array, kind: VersionKind) {
  const folder = folderOf(runtime, file);
  return withLock(folder, (): Version => {
    const [newest] = listVersions(runtime, file);
    if (newest && holds(newest.path, content)) {
      return kind === "lasting" ? makeLasting(newest) : newest;
    }
    // Judged here and not at the save, so that it covers what another program wrote too.
    if (newest && isMuchShorter(content.length, newest.size)) makeLasting(newest);
    if (readOwnTextOrNull(join(folder, LABEL)) !== file) writeFile(join(folder, LABEL), file);
    writeFile(versionPath(folder, (newest?.number ?? 0) + 1, kind), content);
    const [added, ...older] = listVersions(runtime, file);
    for (const old of surplusOf([added, ...older])) if (old !== added) remove(old.path);
    return added;
  });
}

/** Keeps what a file holds now, as before an editor is opened on it. Null if it is absent. */
export function keepVersion(runtime: Runtime, file: string, kind: VersionKind = "saved") {
  const content = readBytesOrNull(file);
  return content && addVersion(runtime, file, content, kind);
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
  const removed = keepVersion(runtime, file, "lasting");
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
  const versions = listVersions(runtime, from);
  const [lastAtNewName] = listVersions(runtime, to);
  if (lastAtNewName && versions.length > 0) makeLasting(lastAtNewName);
  for (const version of versions.toReversed()) {
    const copy = addVersion(runtime, to, readVersion(version), version.kind);
    Deno.utimeSync(copy.path, new Date(version.keptAt), new Date(version.keptAt));
  }
  remove(folderOf(runtime, from));
}
