import { ConfigFolder } from "../../runtime/config/config-folder.ts";
import { readBytes } from "../../runtime/files/read.ts";

export const COLLECTION_FILES = new ConfigFolder("api-dashboard", ".json");
export const ENVIRONMENT_FILES = new ConfigFolder("api-environments", ".json");

const MAX_WORKSPACE_FILE_MB = 64;

/** A collection, an environment, or a file to import as one. */
export function readWorkspaceFile(path: string): Uint8Array {
  return readBytes(path, MAX_WORKSPACE_FILE_MB);
}
