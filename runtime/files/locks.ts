// Locks that tell whether something is alive: the system frees them when their holder dies.
import { dirname } from "../path.ts";
import { isAbsence } from "./read.ts";
import { ensureFolder } from "./store.ts";

export function openLockFile(path: string): Deno.FsFile {
  ensureFolder(dirname(path));
  return Deno.openSync(path, { read: true, write: true, create: true, mode: 0o600 });
}

/** Holds a lock that others may hold too, until the file is closed. */
export function holdShared(path: string): Deno.FsFile {
  const file = openLockFile(path);
  file.lockSync(false);
  return file;
}

/** Whether somebody holds a lock of this kind. */
export function isHeld(path: string, kind: "shared" | "exclusive"): boolean {
  try {
    using file = Deno.openSync(path);
    return !file.tryLockSync(kind === "shared");
  } catch (error) {
    if (isAbsence(error)) return false;
    throw error;
  }
}
