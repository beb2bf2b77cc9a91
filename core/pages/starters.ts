// The pages that a new runtime starts with: every file in `starters/`.
import { readAsset, shippedPath } from "../../runtime/executable/assets.ts";
import { exists, listFolder } from "../../runtime/files/read.ts";
import { readStoredJson, writeFile, writeJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import {
  isHomeRuntime,
  pageFolders,
  writableConfigPath,
  writablePagePath,
} from "../../runtime/layers/locations.ts";
import { basename, join } from "../../runtime/path.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";

const STARTERS = "core/pages/starters";

/** Maps each id to the hash of the text that was written, which tells an edit from an old copy. */
const RECORD_NAME = "starter-pages.json";

let shippedIds: string[] | undefined;

function starterIds(): string[] {
  return shippedIds ??= listFolder(shippedPath(STARTERS)).map((name) => basename(name, ".page"));
}

function starterText(id: string): string {
  return readAsset(`${STARTERS}/${id}.page`);
}

function readRecord(runtime: Runtime): Record<string, unknown> {
  const record = readStoredJson(writableConfigPath(runtime, RECORD_NAME));
  return isObject(record) ? record : {};
}

/** Whether `text` is the page `id` just as `init` wrote it. */
export function isUneditedStarter(runtime: Runtime, id: string, text: string): boolean {
  if (!starterIds().includes(id)) return false;
  return text === starterText(id) || readRecord(runtime)[id] === md5Hex(text);
}

/** Writes the starter pages that no layer has, refreshes unedited ones, and lists them all. */
export function writeStarterPages(runtime: Runtime): string[] {
  const record = readRecord(runtime);
  for (const id of starterIds()) {
    const file = writablePagePath(runtime, id);
    const isMissing = !pageFolders(runtime).some((folder) => exists(join(folder, id)));
    if (!isMissing && !isUneditedStarter(runtime, id, readLossyText(file) ?? "")) continue;
    writeFile(file, starterText(id));
    record[id] = md5Hex(starterText(id));
    writeJson(writableConfigPath(runtime, RECORD_NAME), record);
  }
  return starterIds();
}

/** In a home that has never had pages, makes the bare address lead to the overview. */
export function writeIndexIfNew(runtime: Runtime): void {
  const hasPages = pageFolders(runtime).some((folder) => listFolder(folder).length > 0);
  const wasSetUp = exists(writableConfigPath(runtime, RECORD_NAME));
  if (!isHomeRuntime(runtime) || hasPages || wasSetUp) return;
  writeFile(writablePagePath(runtime, "index"), "/system/overview\n");
}
