// Reads the costly parts of a snapshot. A command makes one and reads once. The service keeps one,
// which reads again only when somebody asks and a pause has passed, so unasked it costs nothing.
import { within } from "../../runtime/deadline.ts";
import { findProjects, type Project } from "../projects/find.ts";
import type { Watch } from "./collectors.ts";
import { GitPoller, type ProjectState } from "./git.ts";
import { PortPoller, type ProjectPort, withOwners } from "./ports.ts";
import type { Reading } from "./snapshot.ts";

const MIN_PAUSE_MS = 1500;
/** With more projects, searching for them and reading their collectors is done less often. */
const PAUSE_PER_PROJECT_MS = 50;
/** The least that a page waits for a part of which nothing is known yet. */
const FIRST_GIT_WAIT_MS = 2000;
const FIRST_WAIT_MS = 50;

function pauseFor(projects: Project[]): number {
  return Math.max(MIN_PAUSE_MS, projects.length * PAUSE_PER_PROJECT_MS);
}

function waitFor(work: Promise<unknown>, waitMs: number | undefined) {
  return waitMs === 0 ? null : within({ timeoutMs: waitMs }, work);
}

/** A value that is read by one caller at a time, with a pause after each reading. */
class Kept<Value> {
  dueAt = 0;
  running: Promise<void> | null = null;
  private last?: { value: Value } | { error: unknown };

  async get(read: () => Promise<Value>, pauseMs: number, waitMs?: number) {
    if (!this.running && performance.now() >= this.dueAt) {
      this.running = read().then((value) => ({ value }), (error) => ({ error })).then((last) => {
        this.last = last;
        this.running = null;
        this.dueAt = performance.now() + pauseMs;
      });
    }
    if (this.running) {
      await waitFor(this.running, waitMs === 0 && !this.last ? FIRST_WAIT_MS : waitMs);
    }
    if (this.last && "error" in this.last) throw this.last.error;
    return this.last?.value;
  }
}

export class Refresher {
  private found: Project[] = [];
  private foundUntil = 0;
  private git?: GitPoller;
  private gitDueAt = 0;
  private readonly gitPolls = new Set<Promise<void>>();
  private readonly portPoller = new PortPoller();
  private readonly keptPorts = new Kept<Awaited<ReturnType<PortPoller["poll"]>>>();
  private readonly keptWatches = new Kept<Record<string, Watch>>();

  /** Not every project has been read once. */
  get isLoading(): boolean {
    return !this.git?.isComplete;
  }

  async projects(reading: Reading): Promise<ProjectState[]> {
    const { runtime, among, waitMs } = reading;
    const git = this.git ??= new GitPoller(runtime);
    const found = this.find(reading);
    if (performance.now() >= this.gitDueAt) {
      this.gitDueAt = performance.now() + MIN_PAUSE_MS;
      // It does not wait for the last poll, which one slow checkout can hold up.
      const poll = git.poll(runtime, found, { stores: !among })
        .finally(() => this.gitPolls.delete(poll));
      this.gitPolls.add(poll);
    }
    const hasNothing = waitMs !== undefined && git.projects().length === 0;
    await waitFor(Promise.all(this.gitPolls), hasNothing ? FIRST_GIT_WAIT_MS : waitMs);
    return git.projects();
  }

  async ports(reading: Reading): Promise<ProjectPort[]> {
    const { runtime, ports: options, waitMs } = reading;
    const found = this.find(reading);
    const read = () => this.portPoller.poll(runtime, found, options, waitMs !== undefined);
    const ports = await this.keptPorts.get(read, MIN_PAUSE_MS, waitMs);
    return withOwners(ports ?? [], found, await reading.part("processes"));
  }

  async watches(reading: Reading): Promise<Record<string, Watch>> {
    const watched = this.find(reading).filter((project) => project.watched);
    if (watched.length === 0) return {};
    const read = async () => (await import("./collectors.ts")).readWatches(reading, watched);
    return await this.keptWatches.get(read, pauseFor(watched), reading.waitMs) ?? {};
  }

  /** After a change that the user expects to see at once. */
  async invalidate(): Promise<void> {
    await this.settled();
    this.foundUntil =
      this.gitDueAt =
      this.keptPorts.dueAt =
      this.keptWatches.dueAt =
        0;
  }

  async settled(): Promise<void> {
    const all = [...this.gitPolls, this.keptPorts.running, this.keptWatches.running];
    await waitFor(Promise.all(all), FIRST_GIT_WAIT_MS);
  }

  private find({ runtime, config, among }: Reading): Project[] {
    if (among) return among;
    if (performance.now() >= this.foundUntil) {
      this.found = findProjects(runtime, config);
      this.foundUntil = performance.now() + pauseFor(this.found);
    }
    return this.found;
  }
}
