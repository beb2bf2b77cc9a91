// The state of every project. The last scan is stored, so that the overview can show it at once.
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
import type { Project } from "./find.ts";
import { type GitState, readGitState } from "../git/state.ts";

export type ProjectState = Project & GitState;

/** A checkout that takes longer than this no longer counts against the limit on parallel ones. */
const SLOW_AFTER_MS = 500;

function scanFile(runtime: Runtime): string {
  return join(homeStateFolder(runtime), "projects.json");
}

/** The last scan; null if there has been none. */
export function storedProjects(runtime: Runtime): ProjectState[] | null {
  const stored = attempt(() => readStoredJson(scanFile(runtime)));
  const isUsable = isObject(stored) && stored.version === VERSION && Array.isArray(stored.projects);
  return isUsable ? stored.projects as ProjectState[] : null;
}

/** It only saves time, so a failure is passed over. */
export function storeProjects(runtime: Runtime, projects: ProjectState[]): void {
  const text = JSON.stringify({ version: VERSION, projects });
  attempt(() => {
    writableStateFolder(runtime);
    if (readOwnTextOrNull(scanFile(runtime)) === text) return;
    writeFile(scanFile(runtime), text, { volatile: true });
  });
}

export function mostRecentFirst(states: ProjectState[]): ProjectState[] {
  return states.toSorted((a, b) => b.touched_at - a.touched_at || compareText(a.name, b.name));
}

/** Searching a long PATH again for each project would take a tenth of the scan. */
function withGitFirst(env: Env): Env {
  const git = env.PATH && findProgram("git", env);
  return git ? { ...env, PATH: dirname(git) + delimiter + env.PATH } : env;
}

/** Several at a time. `known` is by path, and `onRead` hears of each as soon as it is read. */
export async function readProjects(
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

/** Reads and stores them all. Most recently touched first. */
export async function scanProjects(runtime: Runtime, projects: Project[]): Promise<ProjectState[]> {
  const known = new Map(storedProjects(runtime)?.map((state) => [state.path, state]));
  const states = mostRecentFirst(await readProjects(runtime, projects, known));
  storeProjects(runtime, states);
  return states;
}
