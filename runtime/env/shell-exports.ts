// What `dashboard shell --env` has exported. The record is in a variable, so that a child shell can
// undo it too, and so that a command does not apply `PATH=bin:$PATH` a second time.
import { isObject, ownValue } from "../json.ts";
import { md5Hex } from "../text/hash.ts";
import type { Env } from "../types.ts";

/** It holds earlier values, so it has a name that the redactor masks. */
export const EXPORTS_VARIABLE = "DEVELOPER_DASHBOARD_UNDO_SECRET";

/** What a variable held before, null for nothing, and the fingerprint of what it was given. */
export type ShellExport = [before: string | null, given: string];

const FINGERPRINT_LENGTH = 12;

/** Empty for a variable that is not set. */
export function fingerprint(value: string | undefined): string {
  return value === undefined ? "" : md5Hex(value).slice(0, FINGERPRINT_LENGTH);
}

function isShellExport(value: unknown): value is ShellExport {
  if (!Array.isArray(value) || typeof value[1] !== "string") return false;
  return value[0] === null || typeof value[0] === "string";
}

/** A damaged record reads as empty. */
export function shellExports(env: Env): Map<string, ShellExport> {
  const exports = new Map<string, ShellExport>();
  try {
    const record: unknown = JSON.parse(env[EXPORTS_VARIABLE] ?? "{}");
    for (const [name, entry] of Object.entries(isObject(record) ? record : {})) {
      if (isShellExport(entry)) exports.set(name, entry);
    }
  } catch {
    // Then the variables count as the user's own.
  }
  return exports;
}

/** The environment as it was before. A variable that the user has changed since stays. */
export function withoutShellExports(env: Env): Env {
  if (!(EXPORTS_VARIABLE in env)) return env;
  const { [EXPORTS_VARIABLE]: _record, ...restored } = env;
  for (const [name, [before, given]] of shellExports(env)) {
    if (fingerprint(ownValue(env, name)) !== given) continue;
    if (before === null) delete restored[name];
    else restored[name] = before;
  }
  return restored;
}
