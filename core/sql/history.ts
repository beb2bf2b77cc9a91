// What was run in the workspace, newest first. It lives in the home layer, which is not shared.
import { withLock } from "../../runtime/files/locks.ts";
import { readStoredJson, writeJson } from "../../runtime/files/store.ts";
import { ignoreFolderInGit } from "../../runtime/git/private-files.ts";
import { isObject } from "../../runtime/json.ts";
import { homeLayer } from "../../runtime/layers/locations.ts";
import { dirname, join } from "../../runtime/path.ts";
import { epochSeconds } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { summarise } from "./cells.ts";
import { mayHoldPassword } from "./risks.ts";
import type { SqlRun } from "./types.ts";

const MAX_ENTRIES = 300;
const MAX_SCRIPT_LENGTH = 20_000;

/** Whose history it is: a user's, or null for the owner, on the profile in that file. */
export interface Owner {
  user: string | null;
  profile: string;
}

export interface HistoryEntry {
  sql: string;
  /** Seconds since the epoch. */
  at: number;
  failed: boolean;
  summary: string;
}

type Stored = HistoryEntry & Owner;

const FAILURES = {
  connection: "Not connected",
  password: "Not connected",
  statement: "Failed",
  timeout: "Timed out",
  cancelled: "Cancelled",
};

function historyFile(runtime: Runtime): string {
  return join(homeLayer(runtime), "logs", "sql-history.json");
}

function readAll(runtime: Runtime): Stored[] {
  const stored = readStoredJson(historyFile(runtime));
  return Array.isArray(stored) ? stored.filter(isObject) as unknown as Stored[] : [];
}

function rewrite(runtime: Runtime, change: (entries: Stored[]) => Stored[]): void {
  const file = historyFile(runtime);
  ignoreFolderInGit(dirname(file));
  withLock(dirname(file), () => writeJson(file, change(readAll(runtime)), { volatile: true }));
}

function belongsTo(entry: Stored, { user, profile }: Owner): boolean {
  return entry.user === user && entry.profile === profile;
}

export function readHistory(runtime: Runtime, owner: Owner): HistoryEntry[] {
  return readAll(runtime)
    .filter((entry) => belongsTo(entry, owner))
    .map(({ sql, at, failed, summary }) => ({ sql, at, failed, summary }));
}

/** A script that is run again moves to the top. */
export function recordRun(runtime: Runtime, owner: Owner, script: string, run: SqlRun): void {
  const sql = script.trim();
  if (sql.length > MAX_SCRIPT_LENGTH || mayHoldPassword(sql)) return;
  const summary = run.failure ? FAILURES[run.failure.kind] : summarise(run.results.at(-1)!);
  const entry = { ...owner, sql, summary, at: epochSeconds(), failed: run.failure !== null };
  rewrite(runtime, (entries) => {
    const others = entries.filter((old) => old.sql !== sql || !belongsTo(old, owner));
    return [entry, ...others].slice(0, MAX_ENTRIES);
  });
}

export function clearHistory(runtime: Runtime, owner: Owner): void {
  rewrite(runtime, (entries) => entries.filter((entry) => !belongsTo(entry, owner)));
}
