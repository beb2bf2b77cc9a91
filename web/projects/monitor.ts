// What the web app knows of the projects. It looks again only when a page asks, so with no page
// open it costs nothing.
import {
  findProjects,
  inertRuntime,
  type Project,
  type ProjectPort,
  type ProjectProcess,
  projectProcesses,
  type ProjectState,
  storedProjects,
} from "../../core/projects/mod.ts";
import { within } from "../../runtime/deadline.ts";
import { explain, messageOf } from "../../runtime/errors.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Service, WebContext } from "../context.ts";
import { type Check, homeCollectors, projectChecks } from "./checks.ts";
import { GitPoller } from "./git-poller.ts";
import { PortPoller } from "./port-poller.ts";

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
/** With more projects, searching for them and reading their collectors is done less often. */
const PAUSE_PER_PROJECT_MS = 50;
/** How long a page waits when nothing is stored, and how long it waits for the ports otherwise. */
const FIRST_LOOK_TIMEOUT_MS = 2000;
const FIRST_PORTS_TIMEOUT_MS = 50;
const REFRESH_TIMEOUT_MS = 1000;

function pauseFor(projects: number): number {
  return Math.max(MIN_PAUSE_MS, projects * PAUSE_PER_PROJECT_MS);
}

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
      this.dueAt = performance.now() + pauseFor(count);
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
    const untrusted = runtime.leftOut.length > 0 &&
      `Not trusted yet: run ${builtInCall(runtime, "trust")} there.`;
    const problem = runtime.envErrors[0] ?? (untrusted || null);
    return { checks: projectChecks(runtime, ofHome), problem };
  } catch (error) {
    return { checks: [], problem: explain(error) ?? messageOf(error) };
  }
}

export class ProjectMonitor {
  private found: Project[] = [];
  private foundUntil = 0;
  private watches: Record<string, Watch> = {};
  private isLoading = true;
  private git?: GitPoller;
  private readonly ports = new PortPoller();
  private readonly gitLooks = new Set<Promise<void>>();
  private gitDueAt = 0;
  private readonly activity = new Paced();

  /** What is known now. It starts another look if one is due, and waits only for the very first. */
  async current(service: Service): Promise<Snapshot> {
    const isFirst = !this.git;
    const stored = isFirst ? storedProjects(service.runtime()) : null;
    this.git ??= new GitPoller(stored ?? []);
    this.lookIfDue(service);
    if (isFirst) await this.settled(stored ? FIRST_PORTS_TIMEOUT_MS : FIRST_LOOK_TIMEOUT_MS);
    return this.snapshot(service);
  }

  /** As `current`, but gives the look a moment to finish. */
  async refreshed(service: Service): Promise<Snapshot> {
    await this.current(service);
    await this.settled();
    return this.snapshot(service);
  }

  /** After a change that the user expects to see at once. */
  async invalidate(): Promise<void> {
    await this.settled();
    this.foundUntil = this.gitDueAt = this.activity.dueAt = 0;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.settled();
  }

  private snapshot(service: Service): Snapshot {
    return {
      projects: this.git!.projects(),
      processes: projectProcesses(service.runtime()),
      ports: this.ports.ports,
      portsError: this.ports.error,
      watches: this.watches,
      isLoading: this.isLoading,
    };
  }

  private async settled(timeoutMs = REFRESH_TIMEOUT_MS): Promise<void> {
    await within({ timeoutMs }, Promise.all([...this.gitLooks, this.activity.running]));
  }

  private lookIfDue(service: Service): void {
    const runtime = service.runtime();
    const now = performance.now();
    if (now >= this.foundUntil) {
      this.found = findProjects(runtime, service.config());
      this.foundUntil = now + pauseFor(this.found.length);
    }
    if (now >= this.gitDueAt) {
      this.gitDueAt = now + MIN_PAUSE_MS;
      this.lookAtGit(runtime);
    }
    const watched = this.found.filter((project) => project.watched);
    if (this.activity.isDue) {
      this.activity.start(this.readActivity(runtime, watched), watched.length);
    }
  }

  /** It does not wait for the last look, which one slow checkout can hold up. */
  private lookAtGit(runtime: Runtime): void {
    const look = this.git!.poll(runtime, this.found).finally(() => {
      this.gitLooks.delete(look);
      if (this.gitLooks.size === 0) this.isLoading = false;
    });
    this.gitLooks.add(look);
  }

  private async readActivity(runtime: Runtime, watched: Project[]): Promise<void> {
    const readingPorts = this.ports.poll(runtime, this.found);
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
