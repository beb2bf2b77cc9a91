// What a service runs, in a file that every build reads the same way.
import { readStoredJson, writeJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { serviceFiles } from "../../runtime/state/folders.ts";
import type { WebSettings } from "./verbs.ts";

export interface Running {
  web: WebSettings | null;
  /** True for all that are scheduled. */
  collectors: true | string[];
}

export function writeRunning(stateFolder: string, running: Running): void {
  writeJson(serviceFiles(stateFolder).running, running, { volatile: true });
}

/** As last written, even if the service has ended since. */
export function readRunning(stateFolder: string): Running | null {
  const stored = readStoredJson(serviceFiles(stateFolder).running);
  return isObject(stored) ? { web: null, collectors: [], ...stored } : null;
}
