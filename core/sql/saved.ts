// Saved queries: plain files at `config/sql-dashboard/queries/NAME.sql`, shared by all profiles.
import { UserError } from "../../runtime/errors.ts";
import { MAX_TEXT_MB, readBytesOrNull } from "../../runtime/files/read.ts";
import { removeKeepingVersion, saveKeepingVersion } from "../../runtime/files/versions.ts";
import { decodeScript } from "../../runtime/text/scripts.ts";
import type { Runtime } from "../../runtime/types.ts";
import { QUERY_FILES } from "./files.ts";

function pathOf(runtime: Runtime, name: string): string {
  const path = QUERY_FILES.find(runtime, name);
  if (path) return path;
  throw new UserError(`There is no saved query "${name}".`, "Save it in the SQL workspace first.");
}

/** The text of a SQL file. `source` names it in errors. */
export function decodeSql(bytes: Uint8Array, source: string): string {
  return decodeScript(bytes, source, /^\s*(?:--|#)/);
}

export function readSavedQuery(runtime: Runtime, name: string): string {
  const path = pathOf(runtime, name);
  return decodeSql(readBytesOrNull(path, MAX_TEXT_MB) ?? new Uint8Array(), path);
}

/** An existing query is replaced only when that is asked for, and then in its own layer. */
export function saveQuery(runtime: Runtime, name: string, sql: string, replace: boolean): void {
  const existing = QUERY_FILES.find(runtime, name);
  if (existing && !replace) {
    throw new UserError(`There is already a saved query "${name}".`, "Choose another name.");
  }
  saveKeepingVersion(runtime, existing ?? QUERY_FILES.newPath(runtime, name), sql);
}

export function deleteSavedQuery(runtime: Runtime, name: string): void {
  removeKeepingVersion(runtime, pathOf(runtime, name));
}
