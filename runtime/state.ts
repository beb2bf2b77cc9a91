// State is what collectors and the service write: one folder a layer, under the temp folder.
import { UserError } from "./errors.ts";
import { isAbsence } from "./files.ts";
import { md5Hex } from "./hash.ts";
import { tempFolder, userName } from "./home.ts";
import { deepestLayer, userPath } from "./locations.ts";
import { join } from "./path.ts";
import { ensureFolder } from "./store.ts";
import type { Runtime } from "./types.ts";

const folderNames = new Map<string, string>();

function folderName(layerRoot: string): string {
  const name = folderNames.get(layerRoot) ?? md5Hex(layerRoot);
  folderNames.set(layerRoot, name);
  return name;
}

/** The folders that must be ours alone, from the outermost to the state root itself. */
function guardedFolders(runtime: Runtime): string[] {
  const chosen = runtime.env.DEVELOPER_DASHBOARD_STATE_ROOT;
  if (chosen) return [userPath(runtime, chosen)];
  const mine = join(tempFolder(runtime.env), userName(runtime.env));
  return [mine, join(mine, "developer-dashboard"), join(mine, "developer-dashboard", "state")];
}

/** Tells whether the folder exists, and fails if somebody else could plant files in it. */
function checkPrivate(folder: string): boolean {
  let info: Deno.FileInfo;
  try {
    info = Deno.lstatSync(folder);
    if (info.isSymlink && info.uid === Deno.uid()) info = Deno.statSync(folder);
  } catch (error) {
    if (isAbsence(error)) return false;
    throw error;
  }
  if (Deno.build.os === "windows") return true;
  const isOurs = info.uid === Deno.uid();
  if (isOurs && ((info.mode ?? 0) & 0o022) === 0) return true;
  throw new UserError(
    `Refusing to keep state in ${folder}: another user ${isOurs ? "can write to" : "owns"} it.`,
    `${isOurs ? "Run chmod 700 on it, or set" : "Set"} DEVELOPER_DASHBOARD_STATE_ROOT ` +
      "to a folder of your own.",
  );
}

/** Where the state root is, unchecked: for showing, not for reading or writing. */
export function stateRootPath(runtime: Runtime): string {
  return guardedFolders(runtime).at(-1)!;
}

/** Where a layer's state is, unchecked. */
export function stateFolderPath(runtime: Runtime, layerRoot = deepestLayer(runtime)): string {
  return join(stateRootPath(runtime), folderName(layerRoot));
}

/** Each layer's state folder for reading, from home down; they need not exist. */
export function stateFolders(runtime: Runtime): string[] {
  guardedFolders(runtime).every(checkPrivate);
  return runtime.layers.map((layer) => stateFolderPath(runtime, layer.root));
}

/** The deepest layer's state folder, made if need be: the temp folder can be wiped at any time. */
export function writableStateFolder(runtime: Runtime): string {
  for (const folder of guardedFolders(runtime)) {
    if (!checkPrivate(folder)) checkPrivate(ensureFolder(folder));
  }
  return ensureFolder(stateFolderPath(runtime));
}
