// What comes before any command: the env files, then the hooks.
import { withheldFromEnv } from "../../runtime/env/warnings.ts";
import { UserError } from "../../runtime/errors.ts";
import { trustCertificates } from "../../runtime/executable/certificates.ts";
import { type HookOutcome, noHooks } from "../../runtime/hooks/results.ts";
import { homeFolder } from "../../runtime/layers/home.ts";
import { type LoadOptions, loadRuntime } from "../../runtime/load.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { printable, warn, writeRaw } from "./output.ts";

type Traits = Pick<LoadOptions, "passive" | "survivesBadEnv" | "stateless" | "grant">;

/** What was typed, and where; `cwd` is null when that folder has been deleted. */
export interface Call {
  name: string;
  words: string[];
  cwd: string | null;
}

/** Says what waits for `dashboard trust`, and which env files are bad. */
export async function reportSetup(runtime: Runtime, withheldHooks: string[] = []): Promise<void> {
  const withheld = [...withheldFromEnv(runtime), ...withheldHooks.map((path) => ({ path }))];
  if (withheld.length + runtime.leftOut.length > 0) {
    const { trustNotices } = await import("../../runtime/layers/trust-notices.ts");
    trustNotices(runtime, withheld).forEach((notice) => warn(printable(notice)));
  }
  runtime.envErrors.forEach((error) => warn(error));
}

export async function enterRuntime({ cwd }: Call, traits: Traits): Promise<Runtime> {
  if (cwd === null && !traits.passive && !traits.survivesBadEnv) {
    throw new UserError("The current folder no longer exists.", "Change to another one with cd.");
  }
  const callerEnv = Deno.env.toObject();
  const runtime = await loadRuntime({ ...traits, cwd: cwd ?? homeFolder(callerEnv), callerEnv });
  if (!traits.passive) trustCertificates(runtime.env);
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
