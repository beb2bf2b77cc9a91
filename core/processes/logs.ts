import type { Runtime } from "../../runtime/types.ts";
import { processLog } from "../logs/places.ts";
import type { Log } from "../logs/stamps.ts";
import { unknownProcess } from "./plan.ts";
import { findDeclaredIfReadable, requireDeclared } from "./sources.ts";
import { processesHere } from "./state.ts";

/** The processes here that may have a log, whether they are up or not; only `wanted` if it is given. */
export async function processLogsHere(
  runtime: Runtime,
  wanted?: string,
): Promise<{ name: string; project: string }[]> {
  const running = processesHere(runtime);
  const declared = running.length > 0
    ? await findDeclaredIfReadable(runtime)
    : await requireDeclared(runtime);
  const listed = declared?.specs.map(({ name }) => ({ name, project: declared.folder })) ?? [];
  const projects = new Map([...running, ...listed].map(({ name, project }) => [name, project]));
  if (wanted !== undefined && !projects.has(wanted)) {
    throw unknownProcess(wanted, [...projects.keys()]);
  }
  return Array.from(projects, ([name, project]) => ({ name, project }))
    .filter(({ name }) => wanted === undefined || name === wanted);
}

/** The logs of these processes here, or with no names of them all. */
export async function logsOfProcesses(runtime: Runtime, names: string[] = []): Promise<Log[]> {
  const here = await processLogsHere(runtime);
  const known = here.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw unknownProcess(unknown, known);
  return here.filter(({ name }) => names.length === 0 || names.includes(name))
    .map(({ project, name }) => processLog(runtime, project, name));
}
