// Starting again what has been up: for `up --resume`, and for a `restart` of everything.
import { restart, up, waitForReady } from "../../core/control/processes.ts";
import { type ProcessPlan, replan } from "../../core/processes/plan.ts";
import { processesToResume } from "../../core/processes/resume.ts";
import { requireDeclared } from "../../core/processes/sources.ts";
import { isActive, listProcesses, processesHere } from "../../core/processes/state.ts";
import { explainOrThrow, UserError } from "../../runtime/errors.ts";
import { isHomeRuntime } from "../../runtime/layers/locations.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { collapseHome } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { socketLink as link } from "../daemon/client.ts";
import { performHere } from "../daemon/perform.ts";
import { printJson, printLine, warn } from "../frame/output.ts";
import { reportProcesses } from "./report.ts";
import type { UpOptions } from "./up.ts";

function inProject({ home }: Runtime, folder: string, error: unknown): string {
  return `In ${collapseHome(folder, home)}: ${explainOrThrow(error)}`;
}

/** Works on all projects at once, and gives the failures: one must not hold back the others. */
async function inEach<T>(
  runtime: Runtime,
  projects: Iterable<[string, T]>,
  work: (folder: string, item: T) => Promise<unknown>,
): Promise<string[]> {
  const results = Array.from(
    projects,
    ([folder, item]) =>
      work(folder, item).then(() => [], (error) => [inProject(runtime, folder, error)]),
  );
  return (await Promise.all(results)).flat();
}

export async function resume(runtime: Runtime, { output, timeout }: UpOptions): Promise<void> {
  const projects = processesToResume(runtime);
  if (projects.size === 0) {
    return output === "json" ? printJson([]) : printLine("There is nothing to resume.");
  }
  const problems = await inEach(runtime, projects, async (cwd, remembered) => {
    const there = await loadRuntime({ cwd, callerEnv: runtime.callerEnv });
    const { specs } = await requireDeclared(there);
    // The project may have dropped or renamed some since.
    const names = remembered.filter((name) => specs.some((spec) => spec.name === name));
    await performHere(up, { names: names.length > 0 ? names : remembered, timeout }, there);
  });
  const statuses = listProcesses(runtime).filter(({ project }) => projects.has(project));
  if (statuses.length > 0) {
    await reportProcesses(runtime, statuses, ({ project, name, kind }) => {
      return kind === "task" || projects.get(project)!.includes(name);
    }, { format: output, withProject: true });
  }
  if (problems.length > 0) throw new UserError(problems.join("\n"));
}

/** For the service that replaces the one that ran `earlier`. Gives the names that it started. */
export async function startAgain(home: Runtime, earlier: ProcessPlan): Promise<string[]> {
  const tell = (error: unknown) => warn(inProject(home, earlier.folder, error));
  // While its files are broken, a project is better off as it was.
  const plan = await replan(earlier).catch((error) => (tell(error), earlier));
  return await link.callOrStart(home, "up", { plan }).catch((error) => (tell(error), []));
}

/**
 * Waits for what the new service has started. A project's own service runs no processes, so there
 * this restarts the project's, and gives their names.
 */
export async function finishRestart(
  runtime: Runtime,
  started: Pick<ProcessPlan, "folder" | "wanted">[],
): Promise<{ restarted: string[]; problems: string[] }> {
  if (isHomeRuntime(runtime)) {
    const plans = started.map((plan): [string, typeof plan] => [plan.folder, plan]);
    const wait = (_: string, plan: typeof started[0]) => waitForReady({ runtime, link }, plan);
    return { restarted: [], problems: await inEach(runtime, plans, wait) };
  }
  const here = processesHere(runtime).filter(isActive);
  const byProject = Map.groupBy(here, ({ project }) => project);
  const problems = await inEach(runtime, byProject, async (cwd, statuses) => {
    const there = await loadRuntime({ cwd, callerEnv: runtime.callerEnv });
    await performHere(restart, { names: statuses.map(({ name }) => name) }, there);
  });
  return { restarted: here.map(({ name }) => name), problems };
}
