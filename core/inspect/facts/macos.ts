// What every Mac has, and what only looks like a fault or a toolchain.
import { isFolder, listFolder } from "../../../runtime/files/read.ts";
import { basename, dirname, join } from "../../../runtime/path.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import type { Scan } from "../scan.ts";

const APPLE_PATH_ENTRY =
  /^\/(?:(?:private\/)?var\/run\/com\.apple\.|System\/Cryptexes\/|Library\/Apple\/)/;
const DEVELOPER_STUB = /^(?:cc|c\+\+|gcc|g\+\+|clang|clang\+\+|make|gnumake|git|python3|pip3)$/;
const DEVELOPER_FOLDERS = [
  "var/db/xcode_select_link",
  "Library/Developer/CommandLineTools/usr/bin",
  "Applications/Xcode.app/Contents/Developer",
];
const JDK_FOLDER = "Library/Java/JavaVirtualMachines";

/** macOS puts these on `PATH` whether they exist or not, and the user cannot remove them. */
export function isApplePathEntry({ runtime }: Scan, folder: string): boolean {
  return runtime.os === "darwin" && APPLE_PATH_ENTRY.test(folder);
}

function hasDeveloperTools({ env, systemRoot }: Scan): boolean {
  if (env.DEVELOPER_DIR) return isFolder(env.DEVELOPER_DIR);
  return DEVELOPER_FOLDERS.some((folder) => isFolder(join(systemRoot, folder)));
}

function hasJdk({ env, runtime, systemRoot }: Scan): boolean {
  if (env.JAVA_HOME) return true;
  return [systemRoot, runtime.home].some((top) => listFolder(join(top, JDK_FOLDER)).length > 0);
}

/** A launcher in `/usr/bin` with nothing behind it. Running one opens an install dialog. */
export function isEmptyStub(scan: Scan, path: string): boolean {
  if (scan.runtime.os !== "darwin") return false;
  if (dirname(path) !== join(scan.systemRoot, "usr", "bin")) return false;
  if (basename(path) === "java") return !hasJdk(scan);
  return DEVELOPER_STUB.test(basename(path)) && !hasDeveloperTools(scan);
}

/** The program that this name runs, or null if there is none or it is an empty stub. */
export function findInstalled(scan: Scan, name: string): string | null {
  const path = findProgram(name, scan.env);
  return path && !isEmptyStub(scan, path) ? path : null;
}
