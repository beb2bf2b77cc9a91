// What both `context` and the MCP tools show. Nothing here is redacted yet.
import { hasRemote } from "../../runtime/git/checkout.ts";
import { gitOutput } from "../../runtime/git/command.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { collapseHome } from "../../runtime/path.ts";
import { timeInWords } from "../../runtime/text/durations.ts";
import type { Runtime } from "../../runtime/types.ts";
import { readOutput } from "../collectors/store.ts";
import { checkProjectEnv, severityOf } from "../envcheck/check.ts";
import { maskEverything } from "../envcheck/mask.ts";
import { loadedVariables } from "../envcheck/origins.ts";
import { crashInWords, type ProcessStatus, processUrl } from "../processes/state.ts";
import type { CollectorState } from "../snapshot/collectors.ts";
import type { ProjectState } from "../snapshot/git.ts";
import { collectorsJson } from "../snapshot/json.ts";

/** Failing collectors come first, then those that warn. */
const STATE_ORDER = ["error", "warn", "ok"];
/** A collector's output is dropped beyond this, which can cut a secret in two. */
const CAPTURED_LENGTH = 1 << 20;

export async function projectFacts(runtime: Runtime, project: ProjectState) {
  const { name, path, branch, changed, ahead, behind, stashes, operation, error } = project;
  const remote = hasRemote(path)
    ? await gitOutput(path, ["config", "--get", "remote.origin.url"], runtime.callerEnv)
    : null;
  const last_commit = project.last_commit?.subject ?? null;
  const git = { branch, changed, ahead, behind, stashes, operation, last_commit };
  return { name, path, ...git, remote, error };
}

export function processRow(status: ProcessStatus) {
  const { name, state, project, pid, restarts, exit_code } = status;
  const crash = crashInWords(status) ?? undefined;
  return { name, state, url: processUrl(status), pid, restarts, exit_code, crash, project };
}

export function collectorRows(collectors: CollectorState[]) {
  const rank = (state: string) => [...STATE_ORDER, state].indexOf(state);
  return collectorsJson(collectors)
    .sort((a, b) => rank(a.state) - rank(b.state))
    .map(({ name, state, disabled, exit_code, value, last_run_at }) => ({
      name,
      state: disabled ? "disabled" : state === "missing" ? "not run" : state,
      exit_code,
      value,
      last_run: last_run_at === null ? null : timeInWords(last_run_at, Date.now()),
    }));
}

export function collectorText(runtime: Runtime, name: string): string {
  const { stdout, stderr } = readOutput(runtime, name);
  const wholeLines = (text: string) =>
    text.length < CAPTURED_LENGTH ? text : text.slice(0, text.lastIndexOf("\n") + 1);
  return [stdout, stderr].map((text) => wholeLines(text).trimEnd()).filter(Boolean).join("\n");
}

export function variableRows(runtime: Runtime) {
  return loadedVariables(runtime, maskEverything).map(({ name, file, line }) => {
    return { name, file: collapseHome(file ?? "", runtime.home), line };
  });
}

/** The verdict is null where there is no schema. */
export async function envVerdict(
  runtime: Runtime,
): Promise<{ verdict: string | null; problems: string[] }> {
  const check = await checkProjectEnv(runtime);
  if (!check) return { verdict: null, problems: [] };
  const { ok, missing, invalid, warn } = check.summary;
  const verdict = `${ok} ok, ${missing} missing, ${invalid} invalid, ${warn} with a warning`;
  // With a colon right after `API_TOKEN`, the redactor would take the next word for its value.
  const problems = check.results.filter((result) => severityOf(result) !== "pass")
    .map(({ name, status, message }) => `${name} (${status}): ${message}`);
  return { verdict, problems };
}

/** Why env files or layers do not apply. */
export function setupProblems(runtime: Runtime): string[] {
  const leftOut = runtime.leftOut.map(({ path }) =>
    `${path} is left out until the user runs ${builtInCall(runtime, "trust")}.`
  );
  return [...runtime.envErrors, ...leftOut];
}
