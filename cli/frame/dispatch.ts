// The order of every run: env files, hooks, then a built-in, custom or skill command.
import { cliFolders, findHookFiles } from "../../runtime/command-files.ts";
import { userCodeEnv } from "../../runtime/env/export.ts";
import { UserError } from "../../runtime/errors.ts";
import { homeFolder } from "../../runtime/home.ts";
import { type HookOutcome, noHooksYet } from "../../runtime/hook-results.ts";
import { ownValue } from "../../runtime/json.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { keepOnly } from "../../runtime/permissions.ts";
import { handOver } from "../../runtime/programs/hand-over.ts";
import { scriptProgram } from "../../runtime/programs/script.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { type Command, select } from "./command.ts";
import { printable, printLine, warn, write } from "./output.ts";
import { asksForHelp, parseInput } from "./parse.ts";
import { builtInName, loadCommand } from "./registry.ts";
import { findUsersCommand, unknownCommand } from "./users-commands.ts";

type Traits = Pick<Command, "passive" | "survivesBadEnv" | "reportsSetup">;

/** What was typed, and where; `cwd` is null when that folder has been deleted. */
interface Call {
  name: string;
  words: string[];
  cwd: string | null;
}

const FLAG_SPELLINGS = { "--help": "help", "-h": "help", "--version": "version", "-V": "version" };
const USAGE_STATUS = 2;

function reportLeftOut({ leftOut }: Runtime): void {
  for (const checkout of new Set(leftOut.map((entry) => entry.checkout))) {
    const paths = leftOut.filter((entry) => entry.checkout === checkout).map(({ path }) => path);
    const notice = `Left out ${paths.join(", ")}, which came with a clone.`;
    warn(printable(`${notice} To allow it: dashboard trust ${quoteForSh(checkout)}`));
  }
}

async function enterRuntime({ cwd }: Call, traits: Traits = {}): Promise<Runtime> {
  const { passive, survivesBadEnv } = traits;
  if (cwd === null && !passive && !survivesBadEnv) {
    throw new UserError("The current folder no longer exists.", "Change to another one with cd.");
  }
  const callerEnv = Deno.env.toObject();
  const place = { cwd: cwd ?? homeFolder(callerEnv), callerEnv };
  const runtime = await loadRuntime({ ...place, passive, survivesBadEnv });
  if (!passive && !traits.reportsSetup) {
    reportLeftOut(runtime);
    runtime.envErrors.forEach((error) => warn(error));
  }
  return runtime;
}

async function runHooksOf(
  call: Call,
  runtime: Runtime,
  { files, env, quiet }: { files: string[]; env: Env; quiet?: boolean },
): Promise<HookOutcome> {
  const named = { ...env, DEVELOPER_DASHBOARD_COMMAND: call.name };
  if (files.length === 0) return noHooksYet(named);
  const { runHooks } = await import("../../runtime/hooks.ts");
  const live = quiet ? {} : {
    onStdout: (chunk: Uint8Array) => write(chunk),
    onStderr: (chunk: Uint8Array) => write(chunk, Deno.stderr),
  };
  return await runHooks(runtime, { files, args: call.words, env: named, ...live });
}

async function runBuiltIn(call: Call, properName: string): Promise<number> {
  const selection = select([properName], await loadCommand(properName), call.words);
  const { command } = selection;
  if (asksForHelp(selection)) {
    const { commandHelp } = await import("./help.ts");
    printLine(commandHelp(selection.names, command));
    return 0;
  }
  const input = parseInput(selection);
  const runtime = await enterRuntime(call, command);
  const files = findHookFiles(cliFolders(runtime), call.name);
  const env = userCodeEnv(runtime);
  const hooks = await runHooksOf(call, runtime, { files, env, quiet: command.quietHooks });
  keepOnly(command.needs ?? []);
  return await command.run!(input, { runtime, hooks }) ?? 0;
}

async function runUsersCommand(call: Call): Promise<number> {
  const runtime = await enterRuntime(call);
  const found = findUsersCommand(runtime, call.name);
  if (!found) throw unknownCommand(runtime, call.name);
  const hooks = { files: found.hookFiles, env: await found.loadEnv() };
  const { env } = await runHooksOf(call, runtime, hooks);
  keepOnly(["run"]);
  const invocation = await scriptProgram(found.file, call.words, env, runtime.os);
  return await handOver({ ...invocation, cwd: runtime.cwd });
}

/** Runs a command line and gives its exit status. */
export async function dispatch([first, ...words]: string[], cwd: string | null): Promise<number> {
  if (first === undefined) {
    warn("Usage: dashboard COMMAND [ARGUMENTS]\nList the commands with: dashboard help");
    return USAGE_STATUS;
  }
  const call = { name: ownValue<string>(FLAG_SPELLINGS, first) ?? first, words, cwd };
  const properName = builtInName(call.name);
  return properName ? await runBuiltIn(call, properName) : await runUsersCommand(call);
}
