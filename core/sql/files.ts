// Where profiles are, and the saved queries: plain files that all profiles share.
import { ConfigFolder } from "../../runtime/config/config-folder.ts";
import { UserError } from "../../runtime/errors.ts";
import { MAX_TEXT_MB, readBytesOrNull } from "../../runtime/files/read.ts";
import { removeKeepingVersion, saveKeepingVersion } from "../../runtime/files/versions.ts";
import { decodeFile, withPlainLineEnds } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";

export const PROFILE_FILES = new ConfigFolder("sql-dashboard", ".json");
export const QUERY_FILES = new ConfigFolder("sql-dashboard/queries", ".sql");

function pathOf(runtime: Runtime, name: string): string {
  const path = QUERY_FILES.find(runtime, name);
  if (path) return path;
  throw new UserError(`There is no saved query "${name}".`, "Save it in the SQL workspace first.");
}

/** The text of a SQL file. `source` names it in errors. */
export function decodeSql(bytes: Uint8Array, source: string): string {
  const text = decodeFile(bytes, source, { keepLineEnds: true });
  // Among lines that end in LF alone, a CRLF was put there on purpose, as in a dumped value.
  return /(?<!\r)\n/.test(text) ? text.replace(/\r(?!\n)/g, "\n") : withPlainLineEnds(text);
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
