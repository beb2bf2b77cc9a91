// Questions about the file system, for which "it is not there" is an answer, not a failure.
import { systemCode, UserError } from "../errors.ts";
import { readUpTo, tooLarge } from "./streams.ts";

export const MAX_FILE_MB = 256;
/** Text is parsed, which takes many times its size in memory. */
export const MAX_TEXT_MB = 32;
const ABSENT = new Set(["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG"]);

export function isAbsence(error: unknown): boolean {
  return ABSENT.has(systemCode(error) ?? "");
}

/** For a call that often fails: Deno takes ten times longer over the stack than over the call. */
function withoutStack<T>(call: () => T): T {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  try {
    return call();
  } finally {
    Error.stackTraceLimit = limit;
  }
}

/** Follows links. A path that cannot be reached counts as absent. */
export function statOrNull(path: string): Deno.FileInfo | null {
  try {
    return withoutStack(() => Deno.statSync(path));
  } catch {
    return null;
  }
}

export function exists(path: string): boolean {
  return statOrNull(path) !== null;
}

export function isFile(path: string): boolean {
  return statOrNull(path)?.isFile ?? false;
}

export function isFolder(path: string): boolean {
  return statOrNull(path)?.isDirectory ?? false;
}

export function requireFolder(path: string): void {
  if (!isFolder(path)) throw new UserError(`There is no folder ${path}.`, "Check the path.");
}

/** Windows has no execute bit, so every file counts there. */
export function isExecutable(path: string): boolean {
  const info = statOrNull(path);
  if (!info?.isFile) return false;
  return Deno.build.os === "windows" || ((info.mode ?? 0) & 0o111) !== 0;
}

/** The path with links resolved, or as given when it does not exist. */
export function realPath(path: string): string {
  try {
    return withoutStack(() => Deno.realPathSync(path));
  } catch {
    return path;
  }
}

/** Does not follow a link. */
export function lstatOrNull(path: string): Deno.FileInfo | null {
  return unlessAbsent(() => Deno.lstatSync(path));
}

/** Where a symbolic link points, as it was written; null for anything else. */
export function readLinkOrNull(path: string): string | null {
  return lstatOrNull(path)?.isSymlink ? Deno.readLinkSync(path) : null;
}

/** The names in a folder in code-unit order; none when it is absent. */
export function listFolder(folder: string): string[] {
  const names = unlessAbsent(() => Array.from(Deno.readDirSync(folder), (entry) => entry.name));
  return names?.sort() ?? [];
}

function unlessAbsent<T>(read: () => T): T | null {
  try {
    return withoutStack(read);
  } catch (error) {
    if (isAbsence(error)) return null;
    throw error;
  }
}

/** Refuses a file over the limit. A pipe or a device is read up to it. */
export function readBytes(
  path: string,
  maxMb = MAX_FILE_MB,
  { isFile, isDirectory, size } = Deno.statSync(path),
): Uint8Array<ArrayBuffer> {
  if (size > maxMb * 2 ** 20) throw tooLarge(path, maxMb);
  if (isFile || isDirectory) return Deno.readFileSync(path);
  using file = Deno.openSync(path);
  return readUpTo(file, maxMb, path);
}

/** A caller that has just looked at the file can pass its `info`. */
export function readBytesOrNull(
  path: string,
  maxMb?: number,
  info?: Deno.FileInfo,
): Uint8Array | null {
  return unlessAbsent(() => readBytes(path, maxMb, info));
}

/** For what we wrote ourselves, which is UTF-8. A user's file goes through `readText`. */
export function readOwnTextOrNull(path: string): string | null {
  return unlessAbsent(() => Deno.readTextFileSync(path));
}

/** Up to `length` bytes from the start of a file. */
export function readHead(path: string, length: number): Uint8Array {
  using file = Deno.openSync(path);
  const head = new Uint8Array(length);
  return head.subarray(0, file.readSync(head) ?? 0);
}

/** Text that differs once the file has been changed or replaced; empty while it is absent. */
export function stampOf(path: string): string {
  const info = statOrNull(path);
  if (!info) return "";
  return [info.ino, info.size, info.mtime?.getTime(), info.ctime?.getTime()].join(":");
}
