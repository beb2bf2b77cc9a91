import { readEntries } from "../../runtime/files/walk.ts";
import { join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listPorts, type Port } from "../ports/mod.ts";
import type { Project } from "./find.ts";

const COMPOSE_FILE = /^(docker-)?compose.*\.ya?ml$/;

function usesCompose({ path }: Project): boolean {
  return [path, join(path, "docker")].flatMap(readEntries).some((it) => COMPOSE_FILE.test(it.name));
}

/** The user's ports with their projects. Docker is slow to ask, so it is asked only if one uses it. */
export function projectPorts(runtime: Runtime, projects: Project[]): Promise<Port[]> {
  const paths = projects.map(({ path }) => path);
  return listPorts(runtime.callerEnv, { projects: paths, docker: projects.some(usesCompose) });
}

/** Each number once, although a server may listen on several addresses. */
export function portsOf(ports: Port[], path: string): Port[] {
  const own = ports.filter(({ project }) => project === path);
  return [...new Map(own.map((port) => [port.port, port])).values()];
}
