import { listFolder } from "../../runtime/files.ts";
import { isObject } from "../../runtime/json.ts";
import { join, sep } from "../../runtime/path.ts";
import { stateFolders } from "../../runtime/state.ts";
import { readStoredJson } from "../../runtime/store.ts";
import type { Runtime } from "../../runtime/types.ts";
import { folderNameFor } from "../service/state-names.ts";
import { fromStored, type Indicator } from "./record.ts";

export const RECORDS_FOLDER = "indicators";
export const RECORD_FILE = "status.json";

function readRecord(folder: string, entry: string): Indicator | undefined {
  const stored = readStoredJson(folder + sep + entry + sep + RECORD_FILE);
  return isObject(stored) ? fromStored(stored, entry) : undefined;
}

/** What each layer has stored, from home down. */
export function storedByLayer(runtime: Runtime): Indicator[][] {
  return stateFolders(runtime).map((state) => {
    const folder = join(state, RECORDS_FOLDER);
    return listFolder(folder).flatMap((entry) => readRecord(folder, entry) ?? []);
  });
}

/** The record of the deepest layer that has the name. */
export function storedIndicator(runtime: Runtime, name: string): Indicator | undefined {
  for (const state of stateFolders(runtime).toReversed()) {
    const record = readRecord(join(state, RECORDS_FOLDER), folderNameFor(name));
    if (record) return record;
  }
}
