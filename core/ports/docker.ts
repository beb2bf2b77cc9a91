// The ports that Docker's containers publish on this machine.
import { attempt } from "../../runtime/errors.ts";
import { listFolder } from "../../runtime/files/read.ts";
import { readStoredJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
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

interface DockerContext {
  Name?: string;
  Endpoints?: { docker?: { Host?: string } };
}

const ON_THIS_MACHINE = /^(?:$|unix:|npipe:|tcp:\/\/(?:localhost|127\.0\.0\.1|\[::1\]):)/;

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

/** The daemon's address: `DOCKER_HOST`, or else that of the current context. Empty for the default. */
function daemonAddress(env: Env): string {
  if (env.DOCKER_HOST) return env.DOCKER_HOST;
  const folder = env.DOCKER_CONFIG || join(env.HOME ?? env.USERPROFILE ?? "/", ".docker");
  const read = (...path: string[]) => attempt(() => readStoredJson(join(folder, ...path)));
  const config = read("config.json");
  const name = env.DOCKER_CONTEXT || (isObject(config) && config.currentContext) || "default";
  if (name === "default") return "";
  const contexts = listFolder(join(folder, "contexts", "meta"))
    .map((id) => read("contexts", "meta", id, "meta.json") as DockerContext | null);
  return contexts.find((it) => it?.Name === name)?.Endpoints?.docker?.Host ?? "";
}

/** None when Docker is missing or stopped, or runs on another machine. */
export async function publishedPorts(env: Env): Promise<PublishedPort[]> {
  if (!ON_THIS_MACHINE.test(daemonAddress(env))) return [];
  return parseDockerPorts(await queryTool(["docker", "ps", "--format", FORMAT], env) ?? "");
}
