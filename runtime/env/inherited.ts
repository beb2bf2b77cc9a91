// Which of the variables that we were started with are the caller's own, and which came from env
// files by way of `shell --env`, a workspace or an outer `dashboard`. Each leaves a record in a
// variable, named so that the redactor masks it.
import { entriesAt, ownValue, tryJson } from "../json.ts";
import { delimiter } from "../path.ts";
import { md5Hex } from "../text/hash.ts";
import type { Env } from "../types.ts";

/** What `shell --env` has exported, so that it can be undone: by a child shell too. */
export const EXPORTS_VARIABLE = "DEVELOPER_DASHBOARD_UNDO_SECRET";

/** The fingerprints of what env files gave to the programs that we start. */
export const LOADED_VARIABLE = "DEVELOPER_DASHBOARD_LOADED_SECRET";

/** Larger values are kept out of the environment: systems limit the size of one variable. */
export const MAX_VARIABLE_BYTES = 65_536;

/**
 * What a variable held before, null for nothing; the fingerprint of what it was given; and, for a
 * list such as `PATH`, the entries that were added.
 */
export type ShellExport = [before: string | null, given: string, added?: string[]];

const FINGERPRINT_LENGTH = 12;

/** Empty for a variable that is not set. */
export function fingerprint(value: string | undefined): string {
  return value === undefined ? "" : md5Hex(value).slice(0, FINGERPRINT_LENGTH);
}

/** A damaged record reads as empty, and then the variables count as the user's own. */
function recordIn(env: Env, variable: string): [string, unknown][] {
  return entriesAt(tryJson(env[variable] ?? "{}"));
}

function isShellExport(entry: [string, unknown]): entry is [string, ShellExport] {
  if (!Array.isArray(entry[1])) return false;
  const [before, given, added = []] = entry[1];
  return (before === null || typeof before === "string") && typeof given === "string" &&
    Array.isArray(added);
}

export function shellExports(env: Env): Map<string, ShellExport> {
  return new Map(recordIn(env, EXPORTS_VARIABLE).filter(isShellExport));
}

/** The entries of a list such as `PATH`, less one of each of `unwanted`. */
export function entriesWithout(list: string, unwanted: string[]): string[] {
  const entries = list.split(delimiter);
  for (const entry of unwanted) {
    if (entries.includes(entry)) entries.splice(entries.indexOf(entry), 1);
  }
  return entries;
}

/** The environment as it was before `shell --env`, but with what the user has changed since. */
export function withoutShellExports(env: Env): Env {
  if (!(EXPORTS_VARIABLE in env)) return env;
  const { [EXPORTS_VARIABLE]: _record, ...restored } = env;
  for (const [name, [before, given, added]] of shellExports(env)) {
    const now = ownValue(env, name);
    if (fingerprint(now) !== given) {
      if (now && added) restored[name] = entriesWithout(now, added).join(delimiter);
    } else if (before === null) delete restored[name];
    else restored[name] = before;
  }
  return restored;
}

/** The names that still hold what an env file gave them. */
export function loadedNames(env: Env): string[] {
  return recordIn(env, LOADED_VARIABLE)
    .filter(([name, given]) => fingerprint(ownValue(env, name)) === given)
    .map(([name]) => name);
}

/** The record that `names` have their values in `env` from env files. */
export function loadedRecord(env: Env, names: string[]): Env {
  const held = names.filter((name) => Object.hasOwn(env, name));
  const record = JSON.stringify(Object.fromEntries(held.map((it) => [it, fingerprint(env[it])])));
  return held.length > 0 && record.length <= MAX_VARIABLE_BYTES
    ? { [LOADED_VARIABLE]: record }
    : {};
}

/** The names of what the caller really set, which no env file may replace. */
export function callersNames(callerEnv: Env): Set<string> {
  const env = withoutShellExports(callerEnv);
  return new Set(Object.keys(env)).difference(new Set(loadedNames(env)));
}
