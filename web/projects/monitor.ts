// What the web app knows of the projects. It looks again only when a page asks, so with no page
// open it costs nothing.
import {
  findProjects,
  inertRuntime,
  mostRecentFirst,
  type Project,
  type ProjectPort,
  projectPorts,
  type ProjectProcess,
  projectProcesses,
  type ProjectState,
  scanProjects,
  storedProjects,
} from "../../core/projects/mod.ts";
import { within } from "../../runtime/deadline.ts";
import { explain, messageOf } from "../../runtime/errors.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Service, WebContext } from "../context.ts";
import { type Check, homeCollectors, projectChecks } from "./checks.ts";

export interface Watch {
  checks: Check[];
  /** Why its collectors, or some of them, do not run. */
  problem: string | null;
}

export interface Snapshot {
  /** Most recently touched first. */
  projects: ProjectState[];
  processes: ProjectProcess[];
  ports: ProjectPort[];
  portsError: string | null;
  /** By the path of each watched project. */
  watches: Record<string, Watch>;
  /** The first look is not over yet. */
  isLoading: boolean;
}

const MIN_PAUSE_MS = 1500;
/** More projects are read less often, so that an open page takes a small share of one core. */
const PAUSE_PER_PROJECT_MS = 50;
/** How long a page waits when nothing is stored, and how long it waits for the ports otherwise. */
const FIRST_LOOK_TIMEOUT_MS = 2000;
const FIRST_PORTS_TIMEOUT_MS = 50;
const REFRESH_TIMEOUT_MS = 1000;

/** Work that runs one at a time, with a pause after each run. */
class Paced {
  dueAt = 0;
  running: Promise<void> | null = null;

  get isDue(): boolean {
    return !this.running && performance.now() >= this.dueAt;
  }

  start(work: Promise<void>, count: number): void {
    this.running = work.finally(() => {
      this.running = null;
      this.dueAt = performance.now() + Math.max(MIN_PAUSE_MS, count * PAUSE_PER_PROJECT_MS);
    });
  }
}

async function readWatch(
  path: string,
  service: Runtime,
  ofHome: ReturnType<typeof homeCollectors>,
) {
  try {
    const runtime = await inertRuntime(path, service.callerEnv);
    const untrusted = runtime.leftOut.length > 0 && "Not trusted yet: run dashboard trust there.";
    const problem = runtime.envErrors[0] ?? (untrusted || null);
    return { checks: projectChecks(runtime, ofHome), problem };
  } catch (error) {
    return { checks: [], problem: explain(error) ?? messageOf(error) };
  }
}

export class ProjectMonitor {
  private found: Project[] = [];
  private states?: Map<string, ProjectState>;
  private ports: ProjectPort[] = [];
  private portsError: string | null = null;
  private watches: Record<string, Watch> = {};
  private isLoading = true;
  private readonly git = new Paced();
  private readonly activity = new Paced();

  /** What is known now. It starts another look if one is due, and waits only for the very first. */
  async current(service: Service): Promise<Snapshot> {
    const isFirst = !this.states;
    const stored = isFirst ? storedProjects(service.runtime()) : null;
    this.states ??= new Map(stored?.map((state) => [state.path, state]));
    const looking = this.lookIfDue(service);
    if (isFirst && !stored) await within({ timeoutMs: FIRST_LOOK_TIMEOUT_MS }, looking);
    else if (isFirst) await within({ timeoutMs: FIRST_PORTS_TIMEOUT_MS }, looking);
    return this.snapshot(service);
  }

  /** As `current`, but gives the look a moment to finish. */
  async refreshed(service: Service): Promise<Snapshot> {
    await this.current(service);
    await within({ timeoutMs: REFRESH_TIMEOUT_MS }, this.settled());
    return this.snapshot(service);
  }

  /** After a change that the user expects to see at once. */
  async invalidate(): Promise<void> {
    await within({ timeoutMs: REFRESH_TIMEOUT_MS }, this.settled());
    this.git.dueAt = this.activity.dueAt = 0;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await within({ timeoutMs: REFRESH_TIMEOUT_MS }, this.settled());
  }

  private snapshot(service: Service): Snapshot {
    const { ports, portsError, watches, isLoading } = this;
    const projects = mostRecentFirst([...this.states!.values()]);
    const processes = projectProcesses(service.runtime());
    return { projects, processes, ports, portsError, watches, isLoading };
  }

  private settled(): Promise<unknown> {
    return Promise.all([this.git.running, this.activity.running]);
  }

  private lookIfDue(service: Service): Promise<unknown> {
    const runtime = service.runtime();
    if (this.git.isDue) {
      this.found = findProjects(runtime, service.config());
      this.git.start(this.readGit(runtime), this.found.length);
    }
    const watched = this.found.filter((project) => project.watched);
    if (this.activity.isDue) {
      this.activity.start(this.readActivity(runtime, watched), watched.length);
    }
    return this.settled();
  }

  private async readGit(runtime: Runtime): Promise<void> {
    const states = this.states!;
    const paths = new Set(this.found.map(({ path }) => path));
    for (const path of states.keys()) if (!paths.has(path)) states.delete(path);
    await scanProjects(runtime, this.found, (state) => states.set(state.path, state));
    this.isLoading = false;
  }

  private async readActivity(runtime: Runtime, watched: Project[]): Promise<void> {
    const readingPorts = projectPorts(runtime, this.found).then((ports) => {
      this.ports = ports.filter(({ pid }) => pid !== Deno.pid);
      this.portsError = null;
    }, (error) => void (this.portsError = messageOf(error)));
    const ofHome = watched.length > 0 ? homeCollectors(runtime) : [];
    const watches: Record<string, Watch> = {};
    for (const { path } of watched) watches[path] = await readWatch(path, runtime, ofHome);
    this.watches = watches;
    await readingPorts;
  }
}

export function currentProjects(c: WebContext): Promise<Snapshot> {
  return c.env.state.get(ProjectMonitor).current(c.env.service);
}

/** Text that differs once a page would show something else. */
export function revisionOf(snapshot: Snapshot): string {
  return md5Hex(JSON.stringify(snapshot));
}
