import { decodeSql, PROFILE_FILES, readSavedQuery } from "../../core/sql/files.ts";
import { loadProfile, type Profile } from "../../core/sql/profiles.ts";
import { runScript } from "../../core/sql/run.ts";
import { projectDatabase } from "../../core/sql/target.ts";
import type { SqlRun } from "../../core/sql/types.ts";
import { isDatabaseUrl, settingsFromUrl, URL_VARIABLE } from "../../core/sql/url.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFile } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { TIMEOUT_STATUS } from "../../runtime/programs/run.ts";
import { ENDING_SIGNALS, onEndingSignal } from "../../runtime/programs/signals.ts";
import type { Runtime } from "../../runtime/types.ts";
import { readInputBytes } from "../frame/input.ts";
import { warn, write } from "../frame/output.ts";
import { usageError } from "../frame/parse.ts";
import { askUnseen } from "../frame/secret.ts";
import { type Format, printRun } from "./print.ts";

export { printProfiles } from "./print.ts";

const MAX_SCRIPT_MB = 128;
const MAX_TABLE_MB = 128;

interface Flags {
  output?: Format;
  exact: boolean;
  saved?: string;
  limit?: number;
  timeout?: number;
  "read-only": boolean;
}

function chooseProfile(runtime: Runtime, name: string): Profile {
  if (PROFILE_FILES.find(runtime, name)) return loadProfile(runtime, name);
  const file = userPath(runtime, name);
  if (isFile(file)) return { name, path: file, settings: { driver: "sqlite", file } };
  const ofProject = name === URL_VARIABLE ? projectDatabase(runtime) : null;
  if (!ofProject && !isDatabaseUrl(name)) return loadProfile(runtime, name);
  // Its name appears in messages, so it must not be the URL, which may hold a password.
  const settings = ofProject ?? settingsFromUrl(name);
  return { name: settings.host ?? settings.file!, path: "", settings };
}

function chooseScript(runtime: Runtime, query?: string, saved?: string): string {
  if (saved !== undefined && query !== undefined) {
    throw usageError(["sql"], "Give either a query or --saved, not both.");
  }
  if (saved !== undefined) return readSavedQuery(runtime, saved);
  if (query !== undefined && query !== "-") return query;
  if (Deno.stdin.isTerminal()) throw usageError(["sql"], "The query is missing.");
  return decodeSql(readInputBytes(MAX_SCRIPT_MB), "standard input");
}

function statusOf({ failure, rolledBack }: SqlRun): number {
  if (failure?.kind === "timeout") return TIMEOUT_STATUS;
  return failure || rolledBack ? 1 : 0;
}

export async function runQuery(
  runtime: Runtime,
  name: string,
  query: string | undefined,
  flags: Flags,
): Promise<number> {
  const profile = chooseProfile(runtime, name);
  if (flags["read-only"]) profile.settings.read_only = true;
  const script = chooseScript(runtime, query, flags.saved);
  const stop = new AbortController();
  const format = flags.output ??
    (flags.exact ? "csv" : Deno.stdout.isTerminal() ? "table" : "json");
  const stream = format === "table"
    ? undefined
    : { format: format === "csv" && flags.exact ? "exact-csv" : format, write } as const;
  const characters = stream ? undefined : MAX_TABLE_MB << 20;
  const limits = { quota: { rows: flags.limit, characters }, timeoutSeconds: flags.timeout };
  const attempt = (password?: string) => {
    // Ctrl-C must reach the server, which would otherwise carry on without us.
    const stopListening = onEndingSignal((signal) => stop.abort(128 + ENDING_SIGNALS[signal]));
    return runScript(runtime, profile, script, { ...limits, stream, password, signal: stop.signal })
      .finally(stopListening);
  };
  let run = await attempt();
  if (run.failure?.kind === "password" && Deno.stdin.isTerminal()) {
    run = await attempt(askUnseen(`Password for ${profile.name}: `));
  }
  printRun(run, format);
  if (run.failure?.kind === "password" && profile.path) {
    warn(`To read it from a variable, put "password": "\${NAME}" in ${profile.path}`);
  }
  if (run.results.some(({ cutBy }) => cutBy === "size")) {
    const cause = `The rows are cut short at the limit of ${MAX_TABLE_MB} MB.`;
    throw new UserError(cause, "A table is held in memory. -o csv and -o json have no limit.");
  }
  return stop.signal.aborted ? stop.signal.reason : statusOf(run);
}
