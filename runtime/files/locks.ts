// All our file locks. The system frees one when its holder dies, so a lock also shows who is alive.
import { dirname, join } from "../path.ts";
import { isAbsence, statOrNull } from "./read.ts";
import { ensureFolder } from "./store.ts";

function openLockFile(path: string): Deno.FsFile {
  ensureFolder(dirname(path));
  return Deno.openSync(path, { read: true, write: true, create: true, mode: 0o600 });
}

/** Holds a lock that others may hold too, until the file is closed. */
export function holdShared(path: string): Deno.FsFile {
  const file = openLockFile(path);
  file.lockSync(false);
  return file;
}

/** Locks a file that is open for its content, until it is closed. False if it would have to wait. */
export function lockOpenFile(
  file: Deno.FsFile,
  kind: "shared" | "exclusive",
  { wait = true } = {},
) {
  if (!wait) return file.tryLockSync(kind === "exclusive");
  file.lockSync(kind === "exclusive");
  return true;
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

/** Whether `path` still names this open file. A lock on a removed file keeps nobody out. */
export function isLockCurrent(lock: Deno.FsFile, path: string): boolean {
  return statOrNull(path)?.ino === lock.statSync().ino;
}

/** Takes an exclusive lock until the file is closed. Null if somebody else holds it. */
export function tryLock(path: string): Deno.FsFile | null {
  let lock: Deno.FsFile;
  try {
    lock = openLockFile(path);
  } catch (error) {
    // The last holder has just removed the folder.
    if (error instanceof Deno.errors.NotFound) return null;
    throw error;
  }
  if (lock.tryLockSync(true) && isLockCurrent(lock, path)) return lock;
  lock.close();
  return null;
}

/** Takes an exclusive lock until the file is closed, and waits for it without blocking. */
export async function waitForLock(path: string): Promise<Deno.FsFile> {
  const lock = openLockFile(path);
  await lock.lock(true);
  return lock;
}

/** As `waitForLock`, for a lock file that its holder removes when it is done. */
export async function takeTurn(path: string): Promise<Deno.FsFile> {
  while (true) {
    const lock = await waitForLock(path);
    if (isLockCurrent(lock, path)) return lock;
    lock.close();
  }
}

// Locking the folder itself leaves no lock file among the user's own. Windows and some network
// file systems cannot do that, and get a hidden file.
function lockFolder(folder: string): Deno.FsFile {
  let handle: Deno.FsFile | undefined;
  try {
    handle = Deno.openSync(ensureFolder(folder));
    handle.lockSync(true);
  } catch {
    handle?.close();
    handle = openLockFile(join(folder, ".lock"));
    handle.lockSync(true);
  }
  return handle;
}

/**
 * Runs a short, synchronous change while no other process changes `folder`.
 * It is not re-entrant.
 */
export function withLock<T>(folder: string, change: () => T): T {
  using _lock = lockFolder(folder);
  return change();
}
