// The loops that the home service runs for watched projects.
import { LiveRuntime } from "../../runtime/config/live-runtime.ts";
import { errorText } from "../../runtime/errors.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { deepestLayer } from "../../runtime/layers/locations.ts";
import { watchedFolders } from "../../runtime/layers/watched.ts";
import { loadRuntime } from "../../runtime/load.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { isAwaited, isScheduled } from "./active.ts";
import { listCollectors, projectCollectors } from "./definitions.ts";
import type { Assignment } from "./job.ts";
import { inProject } from "./per-project.ts";
import { loopProblem } from "./timetable.ts";

export interface WatchDeps {
  /** The names of the loops that a service of the project's own is running. */
  loopsElsewhere(runtime: Runtime): Promise<string[]>;
  log(line: string): void;
}

interface WatchedProject {
  /** Null while its folder is gone, or its files have never been usable. */
  source: LiveRuntime | null;
  retryAt: number;
  loopsElsewhere: string[];
}

/** Projects take turns at having their files checked, so that many cost no more than a few. */
const CHECKS_PER_POLL = 2;
const RETRY_MS = 10_000;

export class WatchedCollectors {
  private readonly projects = new Map<string, WatchedProject>();
  private readonly loggedProblems = new Map<string, string>();
  private planned: Assignment[] = [];
  private plannedFrom = "";
  private turn = 0;

  constructor(private readonly deps: WatchDeps) {}

  assignments(): Assignment[] {
    return this.planned;
  }

  /** Follows the list of watched projects and their files. Tells whether the loops may differ. */
  async refresh(home: LiveRuntime): Promise<boolean> {
    const paths = watchedFolders(home.runtime.home);
    for (const path of this.projects.keys()) if (!paths.includes(path)) this.projects.delete(path);
    const due = Array.from({ length: CHECKS_PER_POLL }, () => paths[this.turn++ % paths.length]);
    for (const path of paths) {
      if (!this.projects.has(path) || due.includes(path)) {
        await this.check(path, home.runtime.callerEnv);
      }
    }
    for (const project of this.projects.values()) {
      if (!project.source) continue;
      project.loopsElsewhere = await this.deps.loopsElsewhere(project.source.runtime);
    }
    const stamps = Array.from(this.projects, ([path, { source, loopsElsewhere }]) => {
      return [path, home.revision, source?.revision, loopsElsewhere];
    });
    if (stamps.join("\n") === this.plannedFrom) return false;
    this.plannedFrom = stamps.join("\n");
    this.planned = this.plan(home);
    return true;
  }

  private async check(path: string, callerEnv: Env): Promise<void> {
    const project = this.projects.get(path) ?? { source: null, retryAt: 0, loopsElsewhere: [] };
    this.projects.set(path, project);
    if (!isFolder(path)) return void (project.source = null);
    if (performance.now() < project.retryAt) return;
    try {
      await project.source?.refresh();
      project.source ??= new LiveRuntime(await loadRuntime({ cwd: path, callerEnv }));
      this.logOnce(path, project.source.error);
    } catch (error) {
      project.retryAt = performance.now() + RETRY_MS;
      this.logOnce(path, errorText(error));
    }
  }

  private logOnce(subject: string, problem: string | null): void {
    if (problem && problem !== this.loggedProblems.get(subject)) {
      this.deps.log(`In the watched project ${subject}: ${problem}`);
    }
    this.loggedProblems.set(subject, problem ?? "");
  }

  private plan(home: LiveRuntime): Assignment[] {
    const homeCollectors = listCollectors(home.runtime, home.config);
    const assignments = [...this.projects].flatMap(([project, { source, loopsElsewhere }]) => {
      if (!source) return [];
      const { runtime, config } = source;
      return projectCollectors(runtime, config, homeCollectors).flatMap((collector) => {
        if (loopsElsewhere.includes(collector.name)) return [];
        const assignment: Assignment = { collector, runtime, config, project };
        if (!isScheduled(collector)) {
          return isAwaited(collector)
            ? inProject<Assignment>({ ...assignment, onlyAwaited: true })
            : [];
        }
        const problem = loopProblem(collector);
        this.logOnce(`${project} (${collector.name})`, problem);
        return problem === null ? inProject(assignment) : [];
      });
    });
    // Projects below one shared layer have its collectors in common, and those run once.
    const storedAt = ({ runtime, collector }: Assignment) =>
      `${deepestLayer(runtime)}\0${collector.name}`;
    return [...new Map(assignments.map((it) => [storedAt(it), it])).values()];
  }
}
