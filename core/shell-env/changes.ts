// What a shell must change so that it has the variables of this folder, and of no other.
import { loadEnvFiles } from "../../runtime/env/load.ts";
import {
  entriesWithout,
  EXPORTS_VARIABLE,
  fingerprint,
  MAX_VARIABLE_BYTES,
  type ShellExport,
  shellExports,
  withoutShellExports,
} from "../../runtime/env/inherited.ts";
import { attempt } from "../../runtime/errors.ts";
import { ownValue } from "../../runtime/json.ts";
import { delimiter } from "../../runtime/path.ts";
import { portFiles } from "../../runtime/state/ports.ts";
import { toBytes } from "../../runtime/text/decode.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { allowedDigests, digestOf } from "./approvals.ts";
import { mayExport } from "./names.ts";

export interface Change {
  name: string;
  /** Undefined removes the variable. */
  value: string | undefined;
  isNew: boolean;
}

export interface ShellChanges {
  changes: Change[];
  /** The change to the variable from which all this can be undone, if it needs one. */
  record: Change[];
  /** The env files that apply here, but are new, changed or denied. */
  notAllowed: string[];
  /** Names that a shell cannot take, or whose value is too long. */
  refused: string[];
  /** Names whose value in the shell is the user's own, and differs from a file's. */
  kept: string[];
  /** More files that the values rest on. */
  watched: string[];
  /** Why an allowed file could not be read. */
  errors: string[];
}

async function loadAllowed(runtime: Runtime, env: Env) {
  const paths = runtime.envFiles.map(({ path }) => path);
  const digests = paths.length > 0 ? await allowedDigests(runtime.home) : {};
  const isAllowed = (path: string) => {
    const digest = attempt(() => digestOf(path));
    return Boolean(digest) && digest === ownValue(digests, path);
  };
  const base = { ...runtime, env, approvedEnv: env, envHistory: [], envIgnored: [], envErrors: [] };
  const allowed = paths.filter(isAllowed);
  const loaded = await loadEnvFiles(base, allowed.map((path) => ({ path, approved: true })), true);
  // A file may have changed between the check and the reading.
  if (!allowed.every(isAllowed)) return { loaded: base, notAllowed: paths };
  return { loaded, notAllowed: paths.filter((path) => !allowed.includes(path)) };
}

function changeTo(current: Env, name: string, value: string | undefined): Change[] {
  const held = ownValue(current, name);
  return value === held ? [] : [{ name, value, isNew: held === undefined }];
}

/** What lets the shell undo a change, even after something else has added to a list. */
function exportOf(loaded: Runtime, name: string, before?: string, value?: string): ShellExport {
  const lines = loaded.envHistory.filter(({ key }) => key === name);
  const entry: ShellExport = [before ?? null, fingerprint(value)];
  if (value && lines.every((line) => line.extendsItself)) {
    const added = entriesWithout(value, before?.split(delimiter) ?? []).filter(Boolean);
    if (added.length > 0 && value.includes(delimiter)) entry[2] = added;
  }
  return entry;
}

function saysTheSame([, given, added]: ShellExport, next: ShellExport): boolean {
  return given === next[1] || (added !== undefined && added.join() === next[2]?.join());
}

export async function shellChanges(runtime: Runtime): Promise<ShellChanges> {
  const current = runtime.callerEnv;
  const earlier = shellExports(current);
  const base = withoutShellExports(current);
  const { loaded, notAllowed } = await loadAllowed(runtime, base);
  const named = [...new Set(loaded.envHistory.map(({ key }) => key))];
  const fits = (name: string) =>
    toBytes(ownValue(loaded.env, name) ?? "").length <= MAX_VARIABLE_BYTES;
  const wanted = new Set(named.filter((name) => mayExport(name) && fits(name)));

  const changes: Change[] = [];
  const exports = new Map<string, ShellExport>();
  for (const name of [...new Set([...wanted, ...earlier.keys()])].filter(mayExport).sort()) {
    const before = ownValue(base, name);
    const value = wanted.has(name) ? ownValue(loaded.env, name) : before;
    const known = earlier.get(name);
    const next = exportOf(loaded, name, before, value);
    if (known && wanted.has(name) && saysTheSame(known, next)) {
      // The files still say the same, so whatever the user has made of it since stays.
      exports.set(name, known);
      continue;
    }
    changes.push(...changeTo(current, name, value));
    if (value !== before) exports.set(name, next);
  }
  const record = exports.size > 0 ? JSON.stringify(Object.fromEntries(exports)) : undefined;
  const lost = loaded.envIgnored.filter(({ key, value, previous }) =>
    value !== previous && mayExport(key)
  );
  return {
    changes,
    kept: [...new Set(lost.map(({ key }) => key))],
    watched: loaded.envHistory.some((line) => line.usesPorts) ? portFiles(loaded) : [],
    record: changeTo(current, EXPORTS_VARIABLE, record),
    notAllowed,
    refused: named.filter((name) => !wanted.has(name)),
    errors: loaded.envErrors,
  };
}
