// Keeps the projects' git state current for an open page, at a cost that a laptop does not notice.
import {
  gitStampOf,
  mostRecentFirst,
  type Project,
  type ProjectState,
  readProjects,
  storeProjects,
} from "../../core/projects/mod.ts";
import type { Runtime } from "../../runtime/types.ts";

/** This many of the most recently touched are where the next edit is likely to be. */
const ACTIVE_PROJECTS = 8;
const ACTIVE_PAUSE_MS = 3000;
const MIN_QUIET_PAUSE_MS = 30_000;
const QUIET_PAUSE_PER_PROJECT_MS = 300;
/** A huge checkout waits this many times as long as git took over it. */
const PAUSE_PER_READ_TIME = 10;

interface Reading {
  stamp: string;
  endedAt: number;
  tookMs: number;
}

export class GitPoller {
  private readonly states: Map<string, ProjectState>;
  private readonly readings = new Map<string, Reading>();
  private readonly underway = new Set<string>();

  constructor(stored: ProjectState[], private readonly now = () => performance.now()) {
    this.states = new Map(stored.map((state) => [state.path, state]));
  }

  /** Most recently touched first. */
  projects(): ProjectState[] {
    return mostRecentFirst([...this.states.values()]);
  }

  /** Reads those that are new, that git has changed, or whose turn it is. Calls may overlap. */
  async poll(runtime: Runtime, found: Project[]): Promise<void> {
    this.follow(found);
    const stamps = new Map(found.map(({ path }) => [path, gitStampOf(path)]));
    const active = new Set(this.projects().slice(0, ACTIVE_PROJECTS).map(({ path }) => path));
    const quietPause = Math.max(MIN_QUIET_PAUSE_MS, found.length * QUIET_PAUSE_PER_PROJECT_MS);
    const due = found.filter(({ path }) =>
      this.isDue(path, stamps.get(path)!, active.has(path) ? ACTIVE_PAUSE_MS : quietPause)
    );
    if (due.length === 0) return;
    for (const { path } of due) this.underway.add(path);
    due.sort((a, b) => Number(active.has(b.path)) - Number(active.has(a.path)));
    await readProjects(runtime, due, this.states, (state, tookMs) => {
      const { path } = state;
      this.underway.delete(path);
      this.states.set(path, state);
      this.readings.set(path, { stamp: stamps.get(path)!, endedAt: this.now(), tookMs });
    });
    storeProjects(runtime, this.projects());
  }

  private isDue(path: string, stamp: string, pauseMs: number): boolean {
    if (this.underway.has(path)) return false;
    const last = this.readings.get(path);
    if (last?.stamp !== stamp) return true;
    return this.now() - last.endedAt >= Math.max(pauseMs, last.tookMs * PAUSE_PER_READ_TIME);
  }

  /** A project can go, be watched or get a longer name with no change in git. */
  private follow(found: Project[]): void {
    const byPath = new Map(found.map((project) => [project.path, project]));
    for (const [path, state] of this.states) {
      if (byPath.has(path)) this.states.set(path, { ...state, ...byPath.get(path) });
      else {
        this.states.delete(path);
        this.readings.delete(path);
      }
    }
  }
}
