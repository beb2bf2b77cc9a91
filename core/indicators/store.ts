import { listFolder } from "../../runtime/files.ts";
import { isObject } from "../../runtime/json.ts";
import { join, sep } from "../../runtime/path.ts";
import { stateFolders } from "../../runtime/state.ts";
import { readStoredJson, remove, withLock, writeJson } from "../../runtime/store.ts";
import type { Runtime } from "../../runtime/types.ts";
import { noteChanges } from "../service/changes.ts";
import { labelledStateFolder } from "../service/state-folder.ts";
import { folderNameFor } from "../service/state-names.ts";
import { fromStored, type Indicator } from "./record.ts";

const FOLDER = "indicators";
const FILE = "status.json";

function readRecord(folder: string, entry: string): Indicator | undefined {
  const stored = readStoredJson(folder + sep + entry + sep + FILE);
  return isObject(stored) ? fromStored(stored, entry) : undefined;
}

/** What each layer has stored, from home down. */
export function storedByLayer(runtime: Runtime): Indicator[][] {
  return stateFolders(runtime).map((state) => {
    const folder = join(state, FOLDER);
    return listFolder(folder).flatMap((entry) => readRecord(folder, entry) ?? []);
  });
}

/** The record of the deepest layer that has the name. */
export function storedIndicator(runtime: Runtime, name: string): Indicator | undefined {
  for (const state of stateFolders(runtime).toReversed()) {
    const record = readRecord(join(state, FOLDER), folderNameFor(name));
    if (record) return record;
  }
}

export interface IndicatorChanges {
  put?: Indicator[];
  /** Names. */
  drop?: string[];
}

/** Every write of indicator state. `plan` runs under the lock, so what it reads stays true. */
export function changeIndicators(runtime: Runtime, plan: () => IndicatorChanges): void {
  const state = labelledStateFolder(runtime);
  const folder = join(state, FOLDER);
  const changed = withLock(folder, () => {
    const { put = [], drop = [] } = plan();
    for (const record of put) {
      writeJson(join(folder, folderNameFor(record.name), FILE), record, { volatile: true });
    }
    for (const name of drop) remove(join(folder, folderNameFor(name)));
    return [...put.map(({ name }) => name), ...drop];
  });
  if (changed.length === 0) return;
  noteChanges(state, "indicator", changed);
}

export function putIndicators(runtime: Runtime, records: Indicator[]): void {
  changeIndicators(runtime, () => ({ put: records }));
}
