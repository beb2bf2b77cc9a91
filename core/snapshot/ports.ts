// The listening ports, with the project and the dev process that each belongs to.
import { readEntries } from "../../runtime/files/walk.ts";
import { ancestors, join } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { checkoutOf } from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listPorts, type Port, type PortOptions } from "../ports/list.ts";
import { listeningSockets } from "../ports/sockets.ts";
import type { ProcessStatus } from "../processes/state.ts";
import type { Project } from "../projects/find.ts";

export interface ProjectPort extends Port {
  /** The path of the project that holds it. */
  project: string | null;
  /** The name of the dev process that holds it. */
  process: string | null;
}

const COMPOSE_FILE = /^(docker-)?compose.*\.ya?ml$/;
/** Docker can publish a port without a socket. */
const MAX_AGE_MS = 15_000;

function usesCompose({ path }: Project): boolean {
  return [path, join(path, "docker")].flatMap(readEntries).some((it) => COMPOSE_FILE.test(it.name));
}

/** A command line may hold a secret of the folder that it was started in. */
async function masked(runtime: Runtime, ports: Port[]): Promise<Port[]> {
  if (ports.length === 0) return ports;
  const { maskerFor } = await import("../redact/known.ts");
  const folders = ports.flatMap(({ folder }) => folder ? [folder, checkoutOf(folder)] : []);
  const mask = await maskerFor(runtime, [...new Set(folders)]);
  return ports.map((port) => ({ ...port, command: mask(port.command) }));
}

export class PortPoller {
  private ports: Port[] = [];
  private seen = "";
  private expiresAt = 0;

  /**
   * Docker is slow, so by default it is asked only if a project uses it. Listing the sockets is
   * cheap, and asking whose they are is not, so one who `repeats` waits for a change.
   */
  async poll(runtime: Runtime, projects: Project[], options: PortOptions = {}, repeats = false) {
    const { callerEnv } = runtime;
    const seen = repeats ? JSON.stringify(await listeningSockets(callerEnv)) : "";
    if (seen === this.seen && performance.now() < this.expiresAt) return this.ports;
    const docker = options.docker ??
      (findProgram("docker", callerEnv) !== null && projects.some(usesCompose));
    const all = await listPorts(callerEnv, { ...options, docker, unmasked: true });
    const ports = all.filter(({ pid }) => pid !== Deno.pid);
    this.seen = seen;
    this.expiresAt = performance.now() + MAX_AGE_MS;
    return this.ports = options.unmasked ? ports : await masked(runtime, ports);
  }
}

export function withOwners(ports: Port[], projects: Project[], processes: ProcessStatus[]) {
  const paths = new Set(projects.map(({ path }) => path));
  return ports.map((port): ProjectPort => {
    const owner = processes.find(({ pid }) => pid !== null && port.groups.includes(pid));
    // A dev process belongs to the project that declares it, whatever its `cwd`.
    const folders = [owner?.checkout, port.folder].flatMap((it) => it ? ancestors(it) : []);
    const project = folders.find((path) => paths.has(path)) ?? null;
    return { ...port, project, process: owner?.name ?? null };
  });
}

/** Each number once, although a server may listen on several addresses. */
export function portsOf(ports: ProjectPort[], path: string): ProjectPort[] {
  const own = ports.filter(({ project }) => project === path);
  return [...new Map(own.map((port) => [port.port, port])).values()];
}
