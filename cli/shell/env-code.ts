// The code that brings a shell's variables up to date. It only calls the functions of
// env-hook.bash and env.fish, with quoted words.
import type { Change, ShellChanges } from "../../core/shell-env/changes.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { ENV_FILE_NAMES } from "../../runtime/layers/resolve.ts";
import { basename, collapseHome } from "../../runtime/path.ts";
import { printable } from "../../runtime/text/printable.ts";
import type { Runtime } from "../../runtime/types.ts";
import { commandLine, type DrawingShell } from "./syntax.ts";

const MAX_LISTED = 8;

function listed(words: string[]): string {
  const more = words.length > MAX_LISTED ? ` and ${words.length - MAX_LISTED} more` : "";
  return words.slice(0, MAX_LISTED).join(" ") + more;
}

function withSign({ name, value, isNew }: Change): string {
  if (value === undefined) return `-${name}`;
  return isNew ? `+${name}` : `~${name}`;
}

function callFor({ name, value, isNew }: Change): string[] {
  if (value === undefined) return ["_dashboard_env_unset", name];
  return [isNew ? "_dashboard_env_add" : "_dashboard_env_set", name, value];
}

/** The env files here that came with a clone which is not trusted. */
export function untrustedEnvFiles({ leftOut }: Runtime): string[] {
  return leftOut.map(({ path }) => path).filter((path) => ENV_FILE_NAMES.includes(basename(path)));
}

function notices(runtime: Runtime, outcome: ShellChanges) {
  const { changes, kept, notAllowed, refused, errors } = outcome;
  const shown = (paths: string[]) => listed(paths.map((path) => collapseHome(path, runtime.home)));
  const untrusted = untrustedEnvFiles(runtime);
  const allow = () => `${builtInCall(runtime, "env")} allow`;
  const trustAndAllow = () => `${builtInCall(runtime, "trust")} && ${allow()}`;
  const lines = [
    listed(changes.map(withSign)),
    kept.length > 0 && `your own value stays: ${listed(kept)}`,
    refused.length > 0 && `not for a shell, so left out: ${listed(refused)}`,
    notAllowed.length > 0 &&
    `not allowed: ${shown(notAllowed)}. Read it, then run: ${allow()}`,
    untrusted.length > 0 &&
    `came with a clone: ${shown(untrusted)}. Read it, then run: ${trustAndAllow()}`,
    ...errors,
  ];
  return lines.flatMap((line) => line ? printable(line) : []);
}

export function exportCode(runtime: Runtime, shell: DrawingShell, outcome: ShellChanges): string {
  const calls = [
    ...[...outcome.changes, ...outcome.record].map(callFor),
    ...outcome.watched.length > 0 ? [["_dashboard_env_watch", ...outcome.watched]] : [],
    ["_dashboard_env_say", ...notices(runtime, outcome)],
  ];
  return calls.map((call) => commandLine(shell, call)).join("\n");
}
