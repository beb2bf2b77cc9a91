// State is what collectors and the service write: one folder per layer, in the state root.
import { isHeld } from "../files/locks.ts";
import { ensureFolder } from "../files/store.ts";
import { deepestLayer, homeLayer } from "../layers/locations.ts";
import { stateLayers } from "../layers/watched.ts";
import { join } from "../path.ts";
import type { Runtime } from "../types.ts";
import { checkStateRoot, ensureStateRoot, labelStateFolder, stateFolderPath } from "./roots.ts";

export { layerOfStateFolder, stateFolderPath, stateRootPath } from "./roots.ts";

/** Each layer's state folder for reading, from home down; they need not exist. */
export function stateFolders(runtime: Runtime): string[] {
  checkStateRoot(runtime);
  return stateLayers(runtime).map((layer) => stateFolderPath(runtime, layer.root));
}

/** The home layer's state folder. In a watched project it is not the first of `stateFolders`. */
export function homeStateFolder(runtime: Runtime): string {
  checkStateRoot(runtime);
  return stateFolderPath(runtime, homeLayer(runtime));
}

/** The deepest layer's state folder, made if need be. */
export function writableStateFolder(runtime: Runtime): string {
  ensureStateRoot(runtime);
  return ensureFolder(stateFolderPath(runtime));
}

/** The state folder that takes writes, labelled with its layer. */
export function labelledStateFolder(runtime: Runtime): string {
  return labelStateFolder(writableStateFolder(runtime), deepestLayer(runtime));
}

/** What a running service keeps in a state folder. */
export function serviceFiles(stateFolder: string) {
  const folder = join(stateFolder, "service");
  return {
    /** Held by the service for as long as it lives. */
    lock: join(folder, "lock"),
    /** Held by a command while it starts or stops something. */
    turn: join(folder, "turn"),
    /** Held while the service is being started, or what a killed one left is ended. */
    launch: join(folder, "launch"),
    /** What it runs, for a service of another build that takes its place. */
    running: join(folder, "running.json"),
    /** How to reach the service. */
    contact: join(folder, "contact.json"),
    children: join(folder, "children"),
  };
}

export function isServing(stateFolder: string): boolean {
  return isHeld(serviceFiles(stateFolder).lock, "exclusive");
}

/** A folder name for any collector's or indicator's name. Ordinary names stay as they are. */
export function folderNameFor(name: string): string {
  if (name === "") return "%";
  // deno-lint-ignore no-control-regex
  const unsafe = Deno.build.os === "windows" ? /^\.|[%\\/\x00-\x1f<>:"|?*]/g : /^\.|[%\\/\0]/g;
  return name.replace(unsafe, (sign) => `%${sign.charCodeAt(0).toString(16).padStart(2, "0")}`);
}
