// Answers the Perl library. Unlike a command it runs no hook, and no `.env.pl` unasked, which
// could print into the answer, or be the very code that is asking.
import { namedFiles } from "../../core/navigate/named-files.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { configFolders, pageFolders } from "../../runtime/layers/locations.ts";
import { aliases, builtInRoots } from "../../runtime/layers/named-paths.ts";
import { listSkills } from "../../runtime/layers/skills.ts";
import { bareRuntime } from "../../runtime/load.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printJson } from "../frame/output.ts";

const loadStore = () => import("../../core/collectors/store.ts");

function configOf(runtime: Runtime, scope: string) {
  return loadConfig(scope === "global" ? { ...runtime, repositoryConfig: null } : runtime);
}

const ANSWERS: Record<string, (runtime: Runtime, ...args: string[]) => unknown> = {
  config: configOf,
  places(runtime, scope) {
    const config = configOf(runtime, scope);
    return {
      roots: builtInRoots(runtime),
      files: namedFiles(runtime),
      path_aliases: aliases(runtime, "path_aliases", config),
      file_aliases: aliases(runtime, "file_aliases", config),
      layers: runtime.layers.map(({ root }) => root),
      config_folders: configFolders(runtime),
      page_folders: pageFolders(runtime),
      skills: listSkills(runtime).map(({ roots, enabled }) => ({ root: roots.at(-1), enabled })),
    };
  },
  async collectors(runtime) {
    return (await import("../../core/collectors/definitions.ts")).listCollectors(runtime);
  },
  async collector(runtime, name) {
    const { readJob, readOutput, readStatus } = await loadStore();
    const [job, status] = [readJob(runtime, name), readStatus(runtime, name)];
    return { job, status, output: readOutput(runtime, name) };
  },
  async env(runtime, ...files) {
    const { loadEnvFiles } = await import("../../runtime/env/load.ts");
    const named = files.map((path) => ({ path, approved: true }));
    const { envHistory } = await loadEnvFiles({ ...runtime, envHistory: [] }, named);
    return { files, assignments: envHistory };
  },
  statuses: async (runtime) => (await loadStore()).listStatuses(runtime),
  log: async (runtime, name) => (await loadStore()).readLog(runtime, name),
};

/** An empty `home` or `cwd` stands for this process's own. */
export default async function answerPerl([home, cwd, question, ...args]: string[]): Promise<void> {
  const callerEnv = { ...Deno.env.toObject(), ...home && { HOME: home } };
  const runtime = await bareRuntime({ cwd: cwd || Deno.cwd(), callerEnv });
  printJson(await ANSWERS[question](runtime, ...args));
}
