// Which port each process gets. A choice is remembered, so that bookmarks and cookies stay valid.
import { attempt } from "../../runtime/errors.ts";
import { collapseHome } from "../../runtime/path.ts";
import {
  allChosenPorts,
  migrateProcessPorts,
  type ProcessPort,
  readProcessPorts,
  writeProcessPorts,
} from "../../runtime/state/ports.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import { portHolder } from "../ports/holder.ts";
import { isPortFree } from "../ports/probe.ts";
import type { ProcessPlan } from "./plan.ts";
import { processError, type ProcessSpec } from "./spec.ts";
import type { ProcessStatus } from "./state.ts";

/** Above the ports that tools take by default, and below those that systems hand to clients. */
const FIRST_PORT = 14_000;
const PORT_COUNT = 6000;
const FIRST_UNPRIVILEGED_PORT = 1024;

/** The same folder and name give the same port, unless that is taken. */
async function newPort(
  runtime: Runtime,
  project: string,
  name: string,
  isUsable: (port: number) => Promise<boolean>,
): Promise<number> {
  const start = parseInt(md5Hex(`${project}:${name}`).slice(0, 8), 16);
  const others = allChosenPorts(runtime);
  for (let step = 0; step < PORT_COUNT; step++) {
    const port = FIRST_PORT + (start + step) % PORT_COUNT;
    if (!others.has(port) && await isUsable(port)) return port;
  }
  throw processError(name, "no port is free.", 'Give it a "port" in the config.');
}

async function assertFree(
  runtime: Runtime,
  spec: ProcessSpec,
  starting: ProcessSpec[],
  active: ProcessStatus[],
): Promise<void> {
  const { name, port, kind } = spec;
  // A container that is up already holds its own port.
  if (port === undefined || kind === "compose") return;
  const ours = active.find((status) => status.assigned_port === port);
  let holder = starting.find((other) => other !== spec && other.port === port)?.name;
  if (ours) holder = `${ours.name} of ${collapseHome(ours.project, runtime.home)}`;
  if (!holder && await isPortFree(port)) return;
  holder ??= await portHolder(runtime, port) ?? "another program";
  throw processError(
    name,
    `port ${port} is taken by ${holder}.`,
    "Stop that one, or remove the fixed port to get a free one.",
  );
}

/**
 * Gives a port to each of the plan's processes, since any may be referred to, and stores them.
 * `active` is what is up in every project. Throws if one of `starting` cannot have its fixed port.
 */
export async function assignPorts(
  runtime: Runtime,
  plan: ProcessPlan,
  starting: ProcessSpec[],
  active: ProcessStatus[],
): Promise<Map<string, number>> {
  for (const spec of starting) await assertFree(runtime, spec, starting, active);
  attempt(() => migrateProcessPorts(runtime));
  const earlier = new Map(readProcessPorts(runtime, plan.folder).map((it) => [it.name, it]));
  const reserved = new Set([
    ...active.map((status) => status.assigned_port),
    ...plan.specs.flatMap(({ port }) => port ?? []),
  ]);
  const isUsable = async (port: number) =>
    port >= FIRST_UNPRIVILEGED_PORT && !reserved.has(port) && await isPortFree(port);

  async function portFor(spec: ProcessSpec): Promise<ProcessPort> {
    const { name, kind, port: fixed, preferredPort } = spec;
    const chosen = earlier.get(name)?.chosen ?? null;
    const up = active.find((it) => it.project === plan.folder && it.name === name);
    const asked = up ? up.port ?? up.assigned_port : fixed;
    if (asked !== undefined) return { name, chosen, port: asked };
    for (const port of [preferredPort, chosen]) {
      if (port && (kind === "compose" || await isUsable(port))) return { name, chosen, port };
    }
    const port = await newPort(runtime, plan.folder, name, isUsable);
    return { name, chosen: port, port };
  }

  const ports: ProcessPort[] = [];
  for (const spec of plan.specs) {
    ports.push(await portFor(spec));
    reserved.add(ports.at(-1)!.port);
  }
  // A process that is left out for a while, as on another branch, finds its port again.
  const absent = [...earlier.values()].filter((it) => !ports.some(({ name }) => name === it.name));
  attempt(() => writeProcessPorts(runtime, plan.folder, [...ports, ...absent]));
  return new Map(ports.map(({ name, port }) => [name, port]));
}

/** A server may ignore the port that it was given. */
export function notePortTaken(runtime: Runtime, { project, name, port }: ProcessStatus): void {
  const stored = readProcessPorts(runtime, project);
  const own = stored.find((it) => it.name === name);
  if (!own || port === null || own.port === port) return;
  own.port = port;
  attempt(() => writeProcessPorts(runtime, project, stored));
}
