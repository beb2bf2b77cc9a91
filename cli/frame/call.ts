// What comes before any command: the env files, then the hooks.
import { valueWarnings } from "../../runtime/env/warnings.ts";
import { UserError } from "../../runtime/errors.ts";
import { trustCertificates } from "../../runtime/executable/certificates.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { type HookOutcome, noHooks } from "../../runtime/hooks/results.ts";
import { homeFolder } from "../../runtime/layers/home.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { Command } from "./command.ts";
import { printable, warn, writeRaw } from "./output.ts";

type Traits = Pick<Command, "passive" | "survivesBadEnv" | "stateless" | "reportsSetup">;

/** What was typed, and where; `cwd` is null when that folder has been deleted. */
export interface Call {
  name: string;
  words: string[];
  cwd: string | null;
}

function reportLeftOut(runtime: Runtime): void {
  const { leftOut } = runtime;
  for (const checkout of new Set(leftOut.map((entry) => entry.checkout))) {
    const paths = leftOut.filter((entry) => entry.checkout === checkout).map(({ path }) => path);
    const notice = `Left out ${paths.join(", ")}, which came with a clone.`;
    const trust = builtInCall(runtime, "trust");
    warn(printable(`${notice} To allow it: ${trust} ${quoteForSh(checkout)}`));
  }
}

export async function enterRuntime({ cwd }: Call, traits?: Traits): Promise<Runtime> {
  const { passive, survivesBadEnv, stateless, reportsSetup } = traits ?? {};
  if (cwd === null && !passive && !survivesBadEnv) {
    throw new UserError("The current folder no longer exists.", "Change to another one with cd.");
  }
  const callerEnv = Deno.env.toObject();
  const place = { cwd: cwd ?? homeFolder(callerEnv), callerEnv };
  const runtime = await loadRuntime({ ...place, passive, survivesBadEnv, stateless });
  if (!passive) trustCertificates(runtime.env);
  if (!passive && !reportsSetup) {
    reportLeftOut(runtime);
    runtime.envErrors.forEach((error) => warn(error));
  }
  // A user's command has no traits. It gets the values, so it is told of doubtful ones.
  if (!traits) valueWarnings(runtime).forEach((warning) => warn(printable(warning)));
  return runtime;
}

export async function runHooksOf(
  call: Call,
  runtime: Runtime,
  { files, env, quiet }: { files: string[]; env(): Env; quiet?: boolean },
): Promise<HookOutcome> {
  const named = () => ({ ...env(), DEVELOPER_DASHBOARD_COMMAND: call.name });
  if (files.length === 0) return noHooks(named);
  const { runHooks } = await import("../../runtime/hooks/run.ts");
  const live = quiet ? {} : {
    onStdout: (chunk: Uint8Array) => writeRaw(chunk),
    onStderr: (chunk: Uint8Array) => writeRaw(chunk, Deno.stderr),
  };
  return await runHooks(runtime, { files, args: call.words, env: named(), ...live });
}
