import { readEntries } from "../../runtime/files/walk.ts";
import { join } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listPorts, type Port, type PortOptions } from "../ports/mod.ts";
import type { Project } from "./find.ts";
import { projectProcesses } from "./processes.ts";

export interface ProjectPort extends Port {
  /** The name of the dev process that holds it. */
  process: string | null;
}

const COMPOSE_FILE = /^(docker-)?compose.*\.ya?ml$/;

function usesCompose({ path }: Project): boolean {
  return [path, join(path, "docker")].flatMap(readEntries).some((it) => COMPOSE_FILE.test(it.name));
}

function isDockerUsed({ callerEnv }: Runtime, projects: Project[]): boolean {
  return findProgram("docker", callerEnv) !== null && projects.some(usesCompose);
}

/** The user's ports with their projects. Docker is slow, so by default it is asked only if used. */
export async function projectPorts(
  runtime: Runtime,
  projects: Project[],
  { docker = isDockerUsed(runtime, projects), everyUser }: PortOptions = {},
): Promise<ProjectPort[]> {
  const paths = projects.map(({ path }) => path);
  const ports = await listPorts(runtime.callerEnv, { projects: paths, docker, everyUser });
  const processes = projectProcesses(runtime);
  return ports.map((port) => {
    const owner = processes.find(({ pid }) => pid !== null && pid === port.group);
    // A dev process belongs to the project that declares it, whatever its `cwd`.
    const project = owner && paths.includes(owner.path) ? owner.path : port.project;
    return { ...port, project, process: owner?.name ?? null };
  });
}

/** Each number once, although a server may listen on several addresses. */
export function portsOf(ports: ProjectPort[], path: string): ProjectPort[] {
  const own = ports.filter(({ project }) => project === path);
  return [...new Map(own.map((port) => [port.port, port])).values()];
}
