import { UserError } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { tailFlags, targetArguments, targetOf } from "../service/arguments.ts";

const loadProjects = () => import("../../core/projects/find.ts");

async function runtimeOf(here: Runtime, name: string): Promise<Runtime> {
  const { findProjects, projectNamed } = await loadProjects();
  const { loadRuntime } = await import("../../runtime/load.ts");
  const project = projectNamed(findProjects(here), name);
  if (!project) {
    throw new UserError(`There is no project "${name}".`, "`dashboard projects` lists them.");
  }
  return await loadRuntime({ cwd: project.path, callerEnv: here.callerEnv, passive: true });
}

export default command({
  summary: "Print the logs of the web service, collectors or dev processes",
  description:
    "Several are merged in order of time. One log in a pipe is the text as it was printed.",
  args: {
    part: targetArguments.part,
    name: { ...targetArguments.name, help: "Only these collectors or processes", many: true },
  },
  flags: {
    ...tailFlags,
    project: {
      help: "Those of this project, from any folder",
      value: "NAME",
      complete: async (runtime) => (await loadProjects()).projectNames(runtime),
    },
  },
  examples: [
    "dashboard log process -f",
    "dashboard log process api --errors --since 10m",
    "dashboard log process web api --grep 'POST /cart' --project shop",
    "dashboard log collector disk",
    "dashboard log web -n 50",
  ],
  needs: ["run"],
  async run({ args: { part, name: names }, flags }, { runtime: here }) {
    const runtime = flags.project === undefined ? here : await runtimeOf(here, flags.project);
    if (part === "process") {
      return await (await import("../processes/logs.ts")).printProcessLogs(runtime, names, flags);
    }
    const { printLogs } = await import("../service/logs.ts");
    await printLogs(runtime, { ...targetOf({ part, name: names[0] }), names }, flags);
  },
});
