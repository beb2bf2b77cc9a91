// State is what collectors and the service write: one folder a layer, under the temp folder.
import { Cache } from "../cache.ts";
import { UserError } from "../errors.ts";
import { exists, isAbsence } from "../files/read.ts";
import { ensureFolder, readStoredJson, writeJson } from "../files/store.ts";
import { isObject } from "../json.ts";
import { tempFolder, userName } from "../layers/home.ts";
import { deepestLayer, userPath } from "../layers/locations.ts";
import { join } from "../path.ts";
import { md5Hex } from "../text/hash.ts";
import type { Runtime } from "../types.ts";

const folderNames = new Cache<string>({ maxEntries: 1000 });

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
  return join(stateRootPath(runtime), folderNames.remember(layerRoot, () => md5Hex(layerRoot)));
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

const LABEL = "runtime.json";

/** The state folder that takes writes, labelled with its layer: its name is only a hash. */
export function labelledStateFolder(runtime: Runtime): string {
  const folder = writableStateFolder(runtime);
  const label = join(folder, LABEL);
  if (!exists(label)) writeJson(label, { runtime_root: deepestLayer(runtime) }, { volatile: true });
  return folder;
}

export function layerOfStateFolder(folder: string): string | null {
  const label = readStoredJson(join(folder, LABEL));
  return isObject(label) && typeof label.runtime_root === "string" ? label.runtime_root : null;
}

/** What a running service keeps in a state folder. */
export function serviceFiles(stateFolder: string) {
  const folder = join(stateFolder, "service");
  return {
    /** Held by the service for as long as it lives. */
    lock: join(folder, "lock"),
    /** Held by a command while it starts or stops something. */
    turn: join(folder, "turn"),
    /** How to reach the service. */
    contact: join(folder, "contact.json"),
    children: join(folder, "children"),
  };
}

/** A folder name for any collector's or indicator's name. Ordinary names stay as they are. */
export function folderNameFor(name: string): string {
  if (name === "") return "%";
  // deno-lint-ignore no-control-regex
  const unsafe = Deno.build.os === "windows" ? /^\.|[%\\/\x00-\x1f<>:"|?*]/g : /^\.|[%\\/\0]/g;
  return name.replace(unsafe, (sign) => `%${sign.charCodeAt(0).toString(16).padStart(2, "0")}`);
}
