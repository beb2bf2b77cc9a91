import { LOADED_VARIABLE, withoutShellExports } from "../../runtime/env/inherited.ts";
import { loadEnvFiles } from "../../runtime/env/load.ts";
import { statOrNull } from "../../runtime/files/read.ts";
import { envFilesIn } from "../../runtime/layers/resolve.ts";
import { trustChecker } from "../../runtime/layers/trust.ts";
import { ancestors } from "../../runtime/path.ts";
import type { Env, Runtime } from "../../runtime/types.ts";

/** The way up from a project can lead through a folder that everybody writes to, such as /tmp. */
function belongsToOtherFolder(path: string): boolean {
  return ![0, Deno.uid()].includes(statOrNull(path)?.uid ?? 0);
}

async function envFilesDownTo(runtime: Runtime): Promise<Runtime["envFiles"]> {
  const judge = trustChecker(runtime.home, runtime.callerEnv);
  const files = [];
  for (const path of ancestors(runtime.cwd).reverse().flatMap(envFilesIn)) {
    const inChain = runtime.envFiles.find((file) => file.path === path);
    if (inChain) files.push(inChain);
    else if (path.endsWith(".pl") || belongsToOtherFolder(path)) continue;
    else {
      const trust = await judge(path);
      if (trust.usable) files.push({ path, approved: trust.approved });
    }
  }
  return files;
}

/** The keys of each `.env` from `/` down to the current folder, and the ticket's own names. */
export async function sessionVariables(runtime: Runtime, name: string): Promise<Env> {
  const base = { ...runtime, env: withoutShellExports(runtime.callerEnv) };
  const files = await envFilesDownTo(runtime);
  const loaded = await loadEnvFiles({ ...base, envHistory: [], envIgnored: [] }, files);
  const lost = loaded.envIgnored.filter(({ reason }) => reason === "caller");
  const keys = [...loaded.envHistory, ...lost].flatMap(({ key, line }) => line === null ? [] : key);
  const held = [...keys, LOADED_VARIABLE].filter((key) => Object.hasOwn(loaded.env, key));
  return {
    ...Object.fromEntries(held.map((key) => [key, loaded.env[key]])),
    TICKET_REF: name,
    WORKSPACE_REF: name,
    B: name,
    OB: `origin/${name}`,
    DEVELOPER_DASHBOARD_TMUX_STATUS: "1",
  };
}
