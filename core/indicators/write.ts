import { notStoredError } from "../../runtime/errors.ts";
import { withLock } from "../../runtime/files/locks.ts";
import { remove, writeIfRoom, writeStatus } from "../../runtime/files/store.ts";
import { join } from "../../runtime/path.ts";
import { recordChanges } from "../../runtime/state/changes.ts";
import { folderNameFor, labelledStateFolder } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { updatePreparedPrompts } from "./prepared/update.ts";
import type { Indicator } from "./record.ts";
import { RECORD_FILE, RECORDS_FOLDER } from "./store.ts";

export interface IndicatorChanges {
  put?: Indicator[];
  /** Names. */
  drop?: string[];
}

/**
 * Stores and drops records, and redraws the prepared lines, so that open shells show the change at
 * their next prompt. `plan` runs under the lock, so what it reads stays true.
 */
export function changeIndicators(runtime: Runtime, plan: () => IndicatorChanges): void {
  const state = labelledStateFolder(runtime);
  const folder = join(state, RECORDS_FOLDER);
  const unstored: string[] = [];
  const changed = withLock(folder, () => {
    const { put = [], drop = [] } = plan();
    for (const record of put) {
      const file = join(folder, folderNameFor(record.name), RECORD_FILE);
      if (!writeStatus(file, record)) unstored.push(file);
    }
    for (const name of drop) remove(join(folder, folderNameFor(name)));
    return [...put.map(({ name }) => name), ...drop];
  });
  if (changed.length === 0) return;
  writeIfRoom(() => recordChanges(state, "indicator", changed));
  updatePreparedPrompts(runtime, changed);
  if (unstored.length > 0) throw notStoredError(unstored[0]);
}

export function putIndicators(runtime: Runtime, records: Indicator[]): void {
  changeIndicators(runtime, () => ({ put: records }));
}
