import { exists } from "../../runtime/files.ts";
import { isObject } from "../../runtime/json.ts";
import { deepestLayer } from "../../runtime/locations.ts";
import { join } from "../../runtime/path.ts";
import { writableStateFolder } from "../../runtime/state.ts";
import { readStoredJson, writeJson } from "../../runtime/store.ts";
import type { Runtime } from "../../runtime/types.ts";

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
