// What a new shell's first prompt would ask for. It goes along with the code, which spares the
// shell a second start of the executable.
import { shellFacts } from "../../core/prompt/facts.ts";
import { fullFacts } from "../../core/prompt/full.ts";
import { ticketBeforeAsking } from "../../core/prompt/ticket.ts";
import { shellChanges } from "../../core/shell-env/changes.ts";
import { isShellName } from "../../core/shell-env/names.ts";
import { EXPORTS_VARIABLE, shellExports } from "../../runtime/env/inherited.ts";
import { attempt } from "../../runtime/errors.ts";
import { printsIntoPipe } from "../../runtime/executable/self.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import { localClock } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Settings, watchedVariables } from "./bootstrap.ts";
import { exportCode } from "./env-code.ts";
import { type Style, styledIndicators } from "./style.ts";
import { commandLine, type DrawingShell } from "./syntax.ts";

type Call = string[];

/** fish has no clock, and would start `date` for this. */
function hourCall(): Call {
  const now = new Date();
  const start = Math.floor(now.getTime() / 1000) - now.getMinutes() * 60 - now.getSeconds();
  return ["_dashboard_set_hour", String(start), localClock(now).split(":")[0]];
}

async function promptCalls(runtime: Runtime, shell: DrawingShell, style: Style): Promise<Call[]> {
  const ticket = ticketBeforeAsking(runtime);
  const { spec, segments, until, isSound } = await styledIndicators(
    runtime,
    style,
    ticket.hasStatusLine,
  );
  const facts = isSound && attempt(() => {
    const more = style.full ? fullFacts(runtime) : [];
    return shellFacts(runtime, { shell, ticket, spec, segments, until, more });
  });
  if (!facts) return [];
  const values = watchedVariables(style).map((name) => `${runtime.callerEnv[name] ?? ""}:`);
  const seed = ["_dashboard_seed", runtime.cwd, values.join(""), facts];
  return shell === "fish" ? [seed, hourCall()] : [seed];
}

/** Every variable that the env files might set or refer to. */
function variablesNamedIn({ envFiles, callerEnv }: Runtime): string[] {
  const texts = envFiles.map(({ path }) => attempt(() => readLossyText(path)) ?? "").join("\n");
  const named = texts.matchAll(/\$\{?([A-Za-z_]\w*)|^\s*(?:export\s+)?([A-Za-z_]\w*)\s*[=:]/gm);
  const names = Array.from(named, ([, referred, set]) => referred ?? set);
  const exported = [...shellExports(callerEnv).keys()].filter(isShellName);
  return [...new Set(["HOME", EXPORTS_VARIABLE, ...names, ...exported])];
}

async function envCalls(runtime: Runtime, shell: DrawingShell): Promise<Call[]> {
  // Code can rest on anything.
  if (runtime.envFiles.some(({ path }) => path.endsWith(".pl"))) return [];
  const outcome = await shellChanges(runtime);
  // Values must not end up on a screen, or in a file that keeps this code.
  if (outcome.changes.length + outcome.record.length > 0 && !await printsIntoPipe()) return [];
  const code = exportCode(runtime, shell, outcome);
  return [["_dashboard_env_seed", runtime.cwd, code, ...variablesNamedIn(runtime)]];
}

/** It counts only in the shell that started us: a copy that was kept would be out of date. */
export async function firstPromptCode(runtime: Runtime, shell: DrawingShell, settings: Settings) {
  const calls = [
    ...settings.style ? await promptCalls(runtime, shell, settings.style) : [],
    ...settings.env ? await envCalls(runtime, shell) : [],
  ];
  const ownPid = shell === "fish" ? "$fish_pid" : "$$";
  const lines = calls.map((call) => {
    return `test ${ownPid} != ${Deno.ppid} || ${commandLine(shell, call)}`;
  });
  // The first prompt would show any other status as a failure.
  return [...lines, "true"].join("\n");
}
