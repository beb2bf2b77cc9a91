// The ports that Docker's containers publish on this machine.
import type { Env } from "../../runtime/types.ts";
import { queryTool } from "./query.ts";
import { parseEndpoint } from "./sockets.ts";

export interface PublishedPort {
  port: number;
  address: string;
  container: string;
  /** The folder of its Compose project; null for a container that was started by hand. */
  folder: string | null;
}

const FORMAT = '{{.Names}}\t{{.Ports}}\t{{.Label "com.docker.compose.project.working_dir"}}';

/** `0.0.0.0:8080->80/tcp` or `[::]:7000-7002->7000-7002/tcp` */
const MAPPING = /([^\s,]+?:\d+)(?:-(\d+))?->[\d-]+\/tcp/g;

/** Of a published range, only this many are listed. */
const MAX_PORTS_PER_RANGE = 20;

export function parseDockerPorts(output: string): PublishedPort[] {
  const published = output.split("\n").flatMap((line) => {
    const [container, mappings = "", folder] = line.split("\t");
    return [...mappings.matchAll(MAPPING)].flatMap(([, endpoint, last]) => {
      const { address, port: first } = parseEndpoint(endpoint);
      const length = Math.min(Number(last ?? first) - first + 1, MAX_PORTS_PER_RANGE);
      const shared = { address, container, folder: folder || null };
      return Array.from({ length }, (_, index) => ({ ...shared, port: first + index }));
    });
  });
  return [...new Map(published.toReversed().map((it) => [it.port, it])).values()];
}

/** None when Docker is missing or stopped, or runs on another machine. */
export async function publishedPorts(env: Env): Promise<PublishedPort[]> {
  if (env.DOCKER_HOST && !/^(unix|npipe):/.test(env.DOCKER_HOST)) return [];
  return parseDockerPorts(await queryTool(["docker", "ps", "--format", FORMAT], env) ?? "");
}
