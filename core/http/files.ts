// Where collections and environments are stored, and under which names.
import { ConfigFolder } from "../../runtime/config/config-folder.ts";
import { readBytes } from "../../runtime/files/read.ts";

export const COLLECTION_FILES = new ConfigFolder("api-dashboard", ".json");
export const ENVIRONMENT_FILES = new ConfigFolder("api-environments", ".json");

const MAX_WORKSPACE_FILE_MB = 64;

/** A collection, an environment, or a file to import as one. */
export function readWorkspaceFile(path: string): Uint8Array {
  return readBytes(path, MAX_WORKSPACE_FILE_MB);
}

/** Leaves room for a number after it. */
const MAX_NAME_LENGTH = 54;

/** A title as a file name that every system allows. */
export function nameFor(title: string): string {
  const legal = title.replace(/[\\/:*?"<>|\p{Cc}]+/gu, "-").replace(/^[-. ]+/, "");
  return [...legal].slice(0, MAX_NAME_LENGTH).join("").replace(/[-. ]+$/, "") || "collection";
}

/** Ignores case, as some file systems do. */
export function isTaken(names: string[], name: string): boolean {
  return names.some((other) => other.toLowerCase() === name.toLowerCase());
}

/** What to put after a title so that its name is new: nothing, or a space and a number. */
export function unusedSuffix(names: string[], title: string): string {
  let suffix = "";
  for (let count = 2; isTaken(names, nameFor(title) + suffix); count++) suffix = ` ${count}`;
  return suffix;
}
