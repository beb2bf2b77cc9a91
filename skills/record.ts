// What is recorded about a copy of a skill: its version, and where it came from.
import { parseEnv } from "../runtime/env/parse.ts";
import { attempt } from "../runtime/errors.ts";
import { isFile } from "../runtime/files/read.ts";
import { readStoredJson, remove, writeJson } from "../runtime/files/store.ts";
import { isObject } from "../runtime/json.ts";
import { join } from "../runtime/path.ts";
import { readLossyText } from "../runtime/text/decode.ts";

export const RECORD_NAME = ".installed.json";

export interface InstallRecord {
  source: string;
  ref: string | null;
  commit: string | null;
  /** The hash of each config file as it was shipped, to tell later what has been changed here. */
  shipped: Record<string, string>;
  /** The same for its other files, once its install had run. */
  files?: Record<string, string>;
}

/** Null for a copy that was put there by hand, or by the Perl program. */
export function readRecord(root: string): InstallRecord | null {
  const stored = readStoredJson(join(root, RECORD_NAME));
  const isWhole = isObject(stored) && typeof stored.source === "string" && isObject(stored.shipped);
  return isWhole ? stored as unknown as InstallRecord : null;
}

export function writeRecord(root: string, record: InstallRecord): void {
  // The source could hold a link of this name, which a write would follow.
  remove(join(root, RECORD_NAME));
  writeJson(join(root, RECORD_NAME), record);
}

/** `VERSION` in the skill's `.env`. Throws if that file is malformed. */
export function declaredVersion(root: string): string | null {
  const file = join(root, ".env");
  const entries = isFile(file) ? parseEnv(readLossyText(file) ?? "", file) : [];
  return entries.findLast(({ key }) => key === "VERSION")?.raw || null;
}

/** As `declaredVersion`, for a copy that must be listed or replaced even when it is damaged. */
export function installedVersion(root: string): string | null {
  return attempt(() => declaredVersion(root)) ?? null;
}
