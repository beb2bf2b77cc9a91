// The state root: a private folder with one folder per layer.
import { Cache } from "../cache.ts";
import { attempt, UserError } from "../errors.ts";
import { exists, isAbsence } from "../files/read.ts";
import { ensureFolder, readStoredJson, writeFile, writeJson } from "../files/store.ts";
import { isObject } from "../json.ts";
import {
  possibleStateFolders,
  STATE_FORMAT_FILE,
  statePointerFile,
  userStateFolder,
} from "../layers/home.ts";
import { deepestLayer, userPath } from "../layers/locations.ts";
import { join } from "../path.ts";
import { md5Hex } from "../text/hash.ts";
import type { Runtime } from "../types.ts";

const FORMAT = 3;
const folderNames = new Cache<string>({ maxEntries: 1000 });

/** The folders that must be ours alone, from the outermost to the state root itself. */
function guardedFolders(runtime: Runtime): string[] {
  const chosen = runtime.env.DEVELOPER_DASHBOARD_STATE_ROOT;
  if (chosen) return [userPath(runtime, chosen)];
  const mine = userStateFolder(runtime.callerEnv);
  return [mine, join(mine, "layers")];
}

/** Tells whether the folder exists, and fails if somebody else could plant files in it. */
export function checkPrivate(folder: string): boolean {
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
  return join(stateRootPath(runtime), folderNames.remember(layerRoot, () => md5Hex(layerRoot)));
}

/** Fails if somebody else could plant files in the state root. */
export function checkStateRoot(runtime: Runtime): void {
  guardedFolders(runtime).every(checkPrivate);
}

/** From now on, callers with other variables use this folder too. */
function settleStateFolder({ callerEnv }: Runtime): void {
  const folder = userStateFolder(callerEnv);
  const [usual] = possibleStateFolders(callerEnv);
  const [file, text] = folder === usual
    ? [join(folder, STATE_FORMAT_FILE), FORMAT]
    : [statePointerFile(callerEnv), folder];
  // A full disk or a read-only home leaves it to a later command.
  if (!exists(file)) attempt(() => writeFile(file, `${text}\n`));
}

function makeFolder(folder: string): string {
  try {
    return ensureFolder(folder);
  } catch (error) {
    if (!(error instanceof Deno.errors.PermissionDenied)) throw error;
    throw new UserError(
      `Cannot keep state in ${folder}: Permission denied.`,
      "Check the owner of the folders above it, or set DEVELOPER_DASHBOARD_STATE_ROOT to another.",
    );
  }
}

export function ensureStateRoot(runtime: Runtime): string {
  for (const folder of guardedFolders(runtime)) {
    if (checkPrivate(folder)) continue;
    // Making it would bring the home folder back.
    if (!exists(runtime.home)) throw new UserError(`The home folder ${runtime.home} is gone.`);
    checkPrivate(makeFolder(folder));
  }
  if (!runtime.env.DEVELOPER_DASHBOARD_STATE_ROOT) settleStateFolder(runtime);
  return stateRootPath(runtime);
}

const LABEL = "runtime.json";

/** Notes which layer a state folder belongs to, since its name is only a hash. */
export function labelStateFolder(folder: string, layerRoot: string): string {
  const label = join(folder, LABEL);
  if (!exists(label)) writeJson(label, { runtime_root: layerRoot }, { volatile: true });
  return folder;
}

export function layerOfStateFolder(folder: string): string | null {
  const label = readStoredJson(join(folder, LABEL));
  return isObject(label) && typeof label.runtime_root === "string" ? label.runtime_root : null;
}
