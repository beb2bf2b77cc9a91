import { loadEnvFiles } from "./env/load.ts";
import { withoutShellExports } from "./env/inherited.ts";
import { resolveChain } from "./layers/resolve.ts";
import { convertWesternFiles } from "./layers/upgrade-encoding.ts";
import { takeOverIfAny } from "./state/earlier.ts";
import type { Env, Grant, Runtime } from "./types.ts";

export interface LoadOptions {
  cwd: string;
  callerEnv: Env;
  /** For the prompt and completion: see `Runtime.passive`. Implies `survivesBadEnv`. */
  passive?: boolean;
  /** Passes over a bad env file and notes why in `envErrors`, instead of failing. */
  survivesBadEnv?: boolean;
  /** The caller uses no state, so that of an earlier release is not looked for. */
  stateless?: boolean;
  /** Asked once the layers are known, and only if an env file is in a folder that is not trusted. */
  grant?(bare: Runtime): Grant | undefined;
  /** For dev processes: adds `.env.local` and `.env.development`, and grants `programs`. */
  development?: boolean;
}

/** The layers of a folder, with no env file read. */
export async function bareRuntime({ cwd, callerEnv, passive = false }: LoadOptions) {
  const chain = await resolveChain(cwd, callerEnv);
  const envs = { env: callerEnv, callerEnv, approvedEnv: callerEnv };
  const notes = { envHistory: [], envIgnored: [], envErrors: [] };
  return { ...chain, ...envs, ...notes, os: Deno.build.os, passive } satisfies Runtime;
}

/** Resolves the layers of a folder and loads their env files. */
export async function loadRuntime(options: LoadOptions): Promise<Runtime> {
  const bare = await bareRuntime(options);
  const isAllApproved = bare.envFiles.every(({ approved }) => approved);
  const asked = isAllApproved ? undefined : options.grant?.(bare);
  const grant = options.development ? "programs" : asked;
  const files = options.development
    ? await (await import("./env/development.ts")).withDevelopmentFiles(bare)
    : bare.envFiles;
  const runtime = await loadEnvFiles(
    { ...bare, env: withoutShellExports(bare.env), ...grant && { grant } },
    files,
    options.passive || options.survivesBadEnv,
  );
  // Done here because a command that only reads gives up the right to write before it runs.
  if (!options.stateless) await takeOverIfAny(runtime);
  if (!options.stateless && !options.passive) await convertWesternFiles(runtime);
  return runtime;
}

/** A project's layers and plain env files, for looking only: not even a trusted `.env.pl` runs. */
export async function inertRuntime(path: string, callerEnv: Env): Promise<Runtime> {
  const bare = await bareRuntime({ cwd: path, callerEnv, passive: true });
  const files = bare.envFiles.map((file) => ({ ...file, approved: false }));
  return await loadEnvFiles(bare, files, true);
}

/** The runtime of a process that users' code started: the env files have already had their say. */
export function inheritedRuntime(): Promise<Runtime> {
  return bareRuntime({ cwd: Deno.cwd(), callerEnv: Deno.env.toObject() });
}
