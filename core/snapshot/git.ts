// Each project's git state. The last reading is stored, so that the overview can show it at once.
import { within } from "../../runtime/deadline.ts";
import { attempt } from "../../runtime/errors.ts";
import { VERSION } from "../../runtime/executable/version.ts";
import { readOwnTextOrNull } from "../../runtime/files/read.ts";
import { readStoredJson, writeFile } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { delimiter, dirname, join } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { homeStateFolder, writableStateFolder } from "../../runtime/state/folders.ts";
import { compareText } from "../../runtime/text/words.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { Project } from "../projects/find.ts";
import { gitStampOf } from "../git/files.ts";
import { type GitState, readGitState } from "../git/state.ts";

export type ProjectState = Project & GitState;

/** A checkout that takes longer than this no longer counts against the limit on parallel ones. */
const SLOW_AFTER_MS = 500;
/** This many of the most recently touched are where the next edit is likely to be. */
const ACTIVE_PROJECTS = 8;
const MIN_PAUSE_MS = 3000;
/** A checkout waits this many times as long as git took: over it if it is active, else over all. */
const PAUSE_PER_READ_TIME = 10;

interface LastRead {
  stamp: string;
  endedAt: number;
  tookMs: number;
}

function scanFile(runtime: Runtime): string {
  return join(homeStateFolder(runtime), "projects.json");
}

function storedProjects(runtime: Runtime): ProjectState[] {
  const stored = attempt(() => readStoredJson(scanFile(runtime)));
  const isUsable = isObject(stored) && stored.version === VERSION && Array.isArray(stored.projects);
  return isUsable ? stored.projects as ProjectState[] : [];
}

/** It only saves time, so a failure is passed over. */
function storeProjects(runtime: Runtime, projects: ProjectState[]): void {
  const text = JSON.stringify({ version: VERSION, projects });
  attempt(() => {
    writableStateFolder(runtime);
    if (readOwnTextOrNull(scanFile(runtime)) === text) return;
    writeFile(scanFile(runtime), text, { volatile: true });
  });
}

export function forgetStoredProject(runtime: Runtime, checkout: string): void {
  const stored = storedProjects(runtime);
  const others = stored.filter(({ path }) => path !== checkout);
  if (others.length < stored.length) storeProjects(runtime, others);
}

/** Searching a long PATH again for each project would take a tenth of the scan. */
function withGitFirst(env: Env): Env {
  const git = env.PATH && findProgram("git", env);
  return git ? { ...env, PATH: dirname(git) + delimiter + env.PATH } : env;
}

/** Several at a time. `known` is by path, and `onRead` hears of each as soon as it is read. */
async function readProjects(
  runtime: Runtime,
  projects: Project[],
  known: Map<string, GitState>,
  onRead?: (state: ProjectState, tookMs: number) => void,
): Promise<ProjectState[]> {
  // A project's env files must not choose the git that looks at the others.
  const env = withGitFirst(runtime.callerEnv);
  async function read(project: Project): Promise<ProjectState> {
    const start = performance.now();
    const state = { ...project, ...await readGitState(project.path, env, known.get(project.path)) };
    onRead?.(state, performance.now() - start);
    return state;
  }
  const waiting = projects.values();
  const readings: Promise<ProjectState>[] = [];
  async function work(): Promise<void> {
    for (const project of waiting) {
      const reading = read(project);
      readings.push(reading);
      await within({ timeoutMs: SLOW_AFTER_MS }, reading);
    }
  }
  await Promise.all(Array.from({ length: 2 * navigator.hardwareConcurrency }, work));
  return await Promise.all(readings);
}

/** Keeps the state current at a cost that a laptop does not notice. */
export class GitPoller {
  /** Whether each project has been read once. */
  isComplete = false;
  private readonly states: Map<string, ProjectState>;
  private readonly lastReads = new Map<string, LastRead>();
  private readonly underway = new Set<string>();

  constructor(runtime: Runtime, private readonly now = () => performance.now()) {
    this.states = new Map(storedProjects(runtime).map((state) => [state.path, state]));
  }

  /** Most recently touched first. */
  projects(): ProjectState[] {
    return [...this.states.values()]
      .sort((a, b) => b.touched_at - a.touched_at || compareText(a.name, b.name));
  }

  /** Reads those that are new, that git has changed, or whose turn it is. Calls may overlap. */
  async poll(runtime: Runtime, found: Project[], { stores = true } = {}): Promise<void> {
    this.follow(found);
    const stamps = new Map(found.map(({ path }) => [path, gitStampOf(path)]));
    const active = new Set(this.projects().slice(0, ACTIVE_PROJECTS).map(({ path }) => path));
    const costOfAll = this.lastReads.values().reduce((sum, { tookMs }) => sum + tookMs, 0);
    const due = found.filter(({ path }) => {
      const last = this.lastReads.get(path);
      if (this.underway.has(path)) return false;
      if (!last || last.stamp !== stamps.get(path)) return true;
      const cost = active.has(path) ? last.tookMs : costOfAll;
      return this.now() - last.endedAt >= Math.max(MIN_PAUSE_MS, cost * PAUSE_PER_READ_TIME);
    });
    for (const { path } of due) this.underway.add(path);
    due.sort((a, b) => Number(active.has(b.path)) - Number(active.has(a.path)));
    await readProjects(runtime, due, this.states, (state, tookMs) => {
      const { path } = state;
      this.underway.delete(path);
      this.states.set(path, state);
      this.lastReads.set(path, { stamp: stamps.get(path)!, endedAt: this.now(), tookMs });
    });
    this.isComplete ||= this.underway.size === 0;
    if (stores && due.length > 0) storeProjects(runtime, this.projects());
  }

  /** A project can go, be watched or get a longer name with no change in git. */
  private follow(found: Project[]): void {
    const byPath = new Map(found.map((project) => [project.path, project]));
    for (const [path, state] of this.states) {
      if (byPath.has(path)) this.states.set(path, { ...state, ...byPath.get(path) });
      else {
        this.states.delete(path);
        this.lastReads.delete(path);
      }
    }
  }
}
