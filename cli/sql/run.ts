import { PROFILE_FILES } from "../../core/sql/files.ts";
import {
  loadProfile,
  type Profile,
  readSavedQuery,
  type Run,
  runScript,
} from "../../core/sql/mod.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFile } from "../../runtime/files/read.ts";
import { userPath } from "../../runtime/layers/locations.ts";
import { TIMEOUT_STATUS } from "../../runtime/programs/run.ts";
import { ENDING_SIGNALS, onEndingSignal } from "../../runtime/programs/signals.ts";
import type { Runtime } from "../../runtime/types.ts";
import { readInputText } from "../frame/input.ts";
import { warn } from "../frame/output.ts";
import { usageError } from "../frame/parse.ts";
import { askUnseen } from "../frame/secret.ts";
import { type Format, printRun } from "./print.ts";

export { printProfiles } from "./print.ts";

const MAX_SCRIPT_MB = 128;
const MAX_RESULT_MB = 128;

interface Flags {
  output?: Format;
  saved?: string;
  limit?: number;
  timeout?: number;
  "read-only": boolean;
}

function chooseProfile(runtime: Runtime, name: string): Profile {
  const file = userPath(runtime, name);
  if (PROFILE_FILES.find(runtime, name) || !isFile(file)) return loadProfile(runtime, name);
  return { name, path: file, settings: { driver: "sqlite", file } };
}

function chooseScript(runtime: Runtime, query?: string, saved?: string): string {
  if (saved !== undefined && query !== undefined) {
    throw usageError(["sql"], "Give either a query or --saved, not both.");
  }
  if (saved !== undefined) return readSavedQuery(runtime, saved);
  if (query !== undefined && query !== "-") return query;
  if (Deno.stdin.isTerminal()) throw usageError(["sql"], "The query is missing.");
  return readInputText(MAX_SCRIPT_MB);
}

function statusOf({ failure, rolledBack }: Run): number {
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
  const limits = {
    quota: { rows: flags.limit, characters: MAX_RESULT_MB << 20 },
    timeoutSeconds: flags.timeout,
  };
  const attempt = (password?: string) => {
    // Ctrl-C must reach the server, which would otherwise carry on without us.
    const stopListening = onEndingSignal((signal) => stop.abort(128 + ENDING_SIGNALS[signal]));
    return runScript(runtime, profile, script, { ...limits, password, signal: stop.signal })
      .finally(stopListening);
  };
  let run = await attempt();
  if (run.failure?.kind === "password" && Deno.stdin.isTerminal()) {
    run = await attempt(askUnseen(`Password for ${name}: `));
  }
  printRun(run, flags.output);
  if (run.failure?.kind === "password") {
    warn(`To read it from a variable, put "password": "\${NAME}" in ${profile.path}`);
  }
  if (run.results.some(({ cutBy }) => cutBy === "size")) {
    const cause = `The rows are cut short at the limit of ${MAX_RESULT_MB} MB.`;
    throw new UserError(cause, "Fetch them in parts, with WHERE or LIMIT.");
  }
  return stop.signal.aborted ? stop.signal.reason : statusOf(run);
}
