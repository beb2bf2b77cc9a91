// The prepared state that both `context` and the MCP tools show. Nothing here is redacted yet.
import { findCheckout, hasRemote } from "../../runtime/git/checkout.ts";
import { gitOutput } from "../../runtime/git/command.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { basename, collapseHome } from "../../runtime/path.ts";
import { timeInWords } from "../../runtime/text/durations.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listCollectors } from "../collectors/definitions.ts";
import { readOutput, summarize } from "../collectors/mod.ts";
import { checkProjectEnv, loadedVariables, maskEverything, severityOf } from "../envcheck/mod.ts";
import { listPorts } from "../ports/mod.ts";
import { processesHere, processUrl } from "../processes/state.ts";
import { readGitState, storedProjects } from "../projects/mod.ts";

/** Failing collectors come first, then those that warn. */
const STATE_ORDER = ["error", "warn", "ok"];
/** A collector's output is dropped beyond this, which can cut a secret in two. */
const CAPTURED_LENGTH = 1 << 20;

export async function currentProject(runtime: Runtime) {
  const path = findCheckout(runtime.cwd);
  if (!path) return null;
  const known = storedProjects(runtime)?.find((project) => project.path === path);
  const [state, remote] = await Promise.all([
    readGitState(path, runtime.env, known),
    hasRemote(path) ? gitOutput(path, ["config", "--get", "remote.origin.url"], runtime.env) : null,
  ]);
  const { branch, changed, ahead, behind, stashes, operation, error } = state;
  const last_commit = state.last_commit?.subject ?? null;
  return {
    name: basename(path),
    path,
    branch,
    changed,
    ahead,
    behind,
    stashes,
    operation,
    last_commit,
    remote,
    error,
  };
}

/** Command lines are left whole: masking them in two steps could leave part of a secret. */
export async function rawPorts(runtime: Runtime, projects: string[], docker = false) {
  const ports = await listPorts(runtime.env, { projects, docker, unmasked: true });
  return ports.map(({ port, pid, command, project, folder }) => ({
    port,
    pid,
    command,
    project,
    folder,
  }));
}

export function processRows(runtime: Runtime) {
  return processesHere(runtime).map((status) => {
    const { name, state, project, pid, restarts, exit_code } = status;
    return { name, state, url: processUrl(status), pid, restarts, exit_code, project };
  });
}

export function collectorRows(runtime: Runtime) {
  const rank = (state: string) => [...STATE_ORDER, state].indexOf(state);
  return listCollectors(runtime).map((collector) => summarize(runtime, collector, 1))
    .filter(({ disabled }) => !disabled)
    .sort((a, b) => rank(a.state) - rank(b.state))
    .map(({ name, state, exitCode, value, lastRunAt }) => ({
      name,
      state: state === "missing" ? "not run" : state,
      exit_code: exitCode,
      value,
      last_run: lastRunAt === null ? null : timeInWords(lastRunAt, Date.now()),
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
