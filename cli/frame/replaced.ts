import { readUserObject } from "../../runtime/config/user-json.ts";
import { listVersions, type Version } from "../../runtime/files/versions.ts";
import { dig } from "../../runtime/json.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Runtime } from "../../runtime/types.ts";
import { warn } from "./output.ts";

/** Says that a command has replaced or removed something in `file`, and how to get it back. */
export function reportReplaced(what: string, file: string, version?: Version | null): void {
  if (!version) return;
  const restore = `dashboard versions restore ${quoteForSh(file)} ${version.number}`;
  warn(`${what} To get it back: ${restore}`);
}

/** An entry of a JSON file, and what a message calls it. */
interface JsonEntry {
  file: string;
  keys: string[];
  label: string;
}

function textOf({ file, keys }: JsonEntry): string | undefined {
  return JSON.stringify(dig(readUserObject(file), ...keys));
}

/** Runs `edit`, and reports it if the entry held something else before. */
export function reportIfReplaced<T>(runtime: Runtime, entry: JsonEntry, edit: () => T): T {
  const before = textOf(entry);
  const result = edit();
  if (before !== undefined && textOf(entry) !== before) {
    reportReplaced(`Replaced ${entry.label}.`, entry.file, listVersions(runtime, entry.file)[0]);
  }
  return result;
}
