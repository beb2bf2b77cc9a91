import { listFolder } from "../../runtime/files/read.ts";
import { readStoredJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { join, sep } from "../../runtime/path.ts";
import { folderNameFor, stateFolders } from "../../runtime/state/folders.ts";
import { compareText } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { fromStored, type Indicator } from "./record.ts";

export const RECORDS_FOLDER = "indicators";
export const RECORD_FILE = "status.json";

function readRecord(folder: string, entry: string): Indicator | undefined {
  const stored = readStoredJson(folder + sep + entry + sep + RECORD_FILE);
  return isObject(stored) ? fromStored(stored, entry) : undefined;
}

/** Seeded before any run. In a project it must not hide a result of the layer above. */
function isPlaceholder(record: Indicator): boolean {
  return record.managed_by_collector === 1 && record.status === "missing";
}

/** What each layer has stored, from home down. */
export function storedByLayer(runtime: Runtime): Indicator[][] {
  const above = new Set<string>();
  return stateFolders(runtime).map((state) => {
    const folder = join(state, RECORDS_FOLDER);
    const records = listFolder(folder)
      .flatMap((entry) => readRecord(folder, entry) ?? [])
      .filter((record) => !(isPlaceholder(record) && above.has(record.name)));
    for (const { name } of records) above.add(name);
    return records;
  });
}

/** The record of the deepest layer that has the name. */
export function storedIndicator(runtime: Runtime, name: string): Indicator | undefined {
  const records = stateFolders(runtime)
    .flatMap((state) => readRecord(join(state, RECORDS_FOLDER), folderNameFor(name)) ?? []);
  return records.findLast((record) => !isPlaceholder(record)) ?? records[0];
}

/** What is stored, without a look at the config: for when that cannot be read. */
export function storedIndicators(runtime: Runtime): Indicator[] {
  const byName = new Map(storedByLayer(runtime).flat().map((record) => [record.name, record]));
  return inOrder([], [...byName.values()]);
}

export function inOrder(configured: Indicator[], others: Indicator[]): Indicator[] {
  const byName = others.toSorted((a, b) => compareText(a.name, b.name));
  return [...configured, ...byName].sort((a, b) => a.priority - b.priority);
}
