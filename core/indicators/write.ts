import { withLock } from "../../runtime/files/locks.ts";
import { remove, writeJson } from "../../runtime/files/store.ts";
import { join } from "../../runtime/path.ts";
import { recordChanges } from "../../runtime/state/changes.ts";
import { folderNameFor, labelledStateFolder } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Indicator } from "./record.ts";
import { RECORD_FILE, RECORDS_FOLDER } from "./store.ts";

export interface IndicatorChanges {
  put?: Indicator[];
  /** Names. */
  drop?: string[];
}

/**
 * Stores and drops records, and returns their names. `plan` runs under the lock, so what it reads
 * stays true. Features call `publishIndicators`, which updates the prepared prompts too.
 */
export function changeIndicators(runtime: Runtime, plan: () => IndicatorChanges): string[] {
  const state = labelledStateFolder(runtime);
  const folder = join(state, RECORDS_FOLDER);
  const changed = withLock(folder, () => {
    const { put = [], drop = [] } = plan();
    for (const record of put) {
      writeJson(join(folder, folderNameFor(record.name), RECORD_FILE), record, { volatile: true });
    }
    for (const name of drop) remove(join(folder, folderNameFor(name)));
    return [...put.map(({ name }) => name), ...drop];
  });
  if (changed.length > 0) recordChanges(state, "indicator", changed);
  return changed;
}
