import { attempt } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { requireDeclared, unknownProcess } from "./plan.ts";
import { findDeclared } from "./sources.ts";
import { processesHere } from "./state.ts";

/** The processes here that may have a log, whether they are up or not; only `wanted` if it is given. */
export function processLogsHere(
  runtime: Runtime,
  wanted?: string,
): { name: string; project: string }[] {
  const running = processesHere(runtime);
  const declared = running.length > 0
    ? attempt(() => findDeclared(runtime))
    : requireDeclared(runtime);
  const listed = declared?.specs.map(({ name }) => ({ name, project: declared.folder })) ?? [];
  const projects = new Map([...running, ...listed].map(({ name, project }) => [name, project]));
  if (wanted !== undefined && !projects.has(wanted)) {
    throw unknownProcess(wanted, [...projects.keys()]);
  }
  return Array.from(projects, ([name, project]) => ({ name, project }))
    .filter(({ name }) => wanted === undefined || name === wanted);
}
