import { exists } from "../../runtime/files/read.ts";
import type { Runtime } from "../../runtime/types.ts";
import { processLog } from "../logs/places.ts";
import type { Log } from "../logs/stamps.ts";

/** The folder that declares each process here, whether it is up or not. */
async function projectsHere(runtime: Runtime): Promise<Map<string, string>> {
  const { findDeclaredIfReadable, requireDeclared } = await import("./sources.ts");
  const running = (await import("./state.ts")).processesHere(runtime);
  const declared = await (running.length > 0 ? findDeclaredIfReadable : requireDeclared)(runtime);
  const listed = declared?.specs.map(({ name }) => ({ name, project: declared.folder })) ?? [];
  return new Map([...running, ...listed].map(({ name, project }) => [name, project]));
}

/** The logs of these processes here, or with no names of them all. */
export async function logsOfProcesses(runtime: Runtime, names: string[] = []): Promise<Log[]> {
  // What has run in this very folder needs no looking up, and may no longer be declared.
  const stored = [...new Set(names)].map((name) => processLog(runtime, runtime.cwd, name));
  if (names.length > 0 && stored.every(({ file }) => exists(file))) return stored;
  const projects = await projectsHere(runtime);
  const unknown = names.find((name) => !projects.has(name));
  if (unknown !== undefined) {
    throw (await import("./plan.ts")).unknownProcess(unknown, [...projects.keys()]);
  }
  return [...projects].filter(([name]) => names.length === 0 || names.includes(name))
    .map(([name, project]) => processLog(runtime, project, name));
}
