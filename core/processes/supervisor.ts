// The dev processes of every project, as the home service keeps them.
import { attempt, UserError } from "../../runtime/errors.ts";
import { exists, isFolder } from "../../runtime/files/read.ts";
import { checkoutFolder, checkoutOf, moveCheckoutState } from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listPorts, type Port } from "../ports/list.ts";
import { FollowedFolder } from "./folder.ts";
import { ManagedProcess } from "./managed.ts";
import { type ProcessPlan, startingOrder } from "./plan.ts";
import { assignPorts } from "./port-choice.ts";
import { beginSession, remember } from "./resume.ts";
import type { ProcessSpec } from "./spec.ts";
import { isActive, type ProcessStatus, writeProcesses } from "./state.ts";

export interface ProcessSelection {
  /** Every project if it is left out. */
  project?: string;
  /** Every process of the project if it is empty or left out. */
  names?: string[];
  /** For `stop`, whose processes `up --resume` brings back. So it is with no `project`. */
  resumable?: boolean;
}

const FOLLOW_EVERY_MS = 1000;
/** How long processes that have ended stay listed at least, for the `up` that waits on them. */
const LINGER_MS = 2000;

/** Runs work one piece at a time, in the order that it was given. */
class Turns {
  private last: Promise<unknown> = Promise.resolve();

  readonly take = <T>(work: () => Promise<T>): Promise<T> => {
    const result = this.last.then(work);
    this.last = result.catch(() => {});
    return result;
  };
}

interface Project {
  folder: FollowedFolder;
  processes: Map<string, ManagedProcess>;
  /** For `up` and `down`. */
  turns: Turns;
  composeTurns: Turns;
  /** How many of those are under way or wait their turn. */
  changes: number;
}

function isUp({ processes }: Project, name: string): boolean {
  const process = processes.get(name);
  return process !== undefined && isActive(process.status);
}

/** A step that has ended well is not repeated while what needs it is up, unless it is named. */
function isDone(project: Project, plan: ProcessPlan, { name, kind }: ProcessSpec): boolean {
  if (kind !== "task" || plan.named.includes(name)) return false;
  if (project.processes.get(name)?.status.state !== "exited") return false;
  const needing = new Set([name]);
  for (const needed of needing) {
    for (const spec of plan.specs) if (spec.dependsOn.includes(needed)) needing.add(spec.name);
  }
  return [...needing.size > 1 ? needing : project.processes.keys()].some((it) => isUp(project, it));
}

/** Each is stopped once those that depend on it have ended. Gives what went wrong. */
async function stopInOrder(processes: ManagedProcess[]): Promise<string[]> {
  for (const process of processes) process.halt();
  const problems: (string | null)[] = [];
  for (let left = processes; left.length > 0;) {
    const needed = new Set(left.flatMap(({ options }) => options.spec.dependsOn));
    const unneeded = left.filter(({ status }) => !needed.has(status.name));
    // Processes of two versions of a config can need each other.
    const next = unneeded.length > 0 ? unneeded : left;
    problems.push(...await Promise.all(next.map((process) => process.stop())));
    left = left.filter((process) => !next.includes(process));
  }
  return problems.filter((problem) => problem !== null);
}

export class ProcessSupervisor {
  private readonly projects = new Set<Project>();
  private readonly following = new Turns();
  private timer?: ReturnType<typeof setInterval>;
  private listing?: Promise<Port[]>;
  private session?: number;
  private changedAt = 0;

  /** `runtime` is the home's. */
  constructor(
    private readonly runtime: Runtime,
    private readonly onChange: (project: string) => void,
  ) {}

  /** One that has failed keeps the service alive, so that it stays on show. */
  get isIdle(): boolean {
    const isRecent = performance.now() - this.changedAt < LINGER_MS;
    return !this.all().some(({ status }) =>
      isRecent || isActive(status) || status.state === "failed"
    );
  }

  statuses(): ProcessStatus[] {
    return this.all().map(({ status }) => status);
  }

  /** What would start the processes that are up now, for a service that replaces this one. */
  plans(): ProcessPlan[] {
    return [...this.projects].flatMap(({ folder, processes }) => {
      const active = [...processes.values()].filter(({ status }) => isActive(status));
      const latest = active.at(-1)?.options.plan;
      const names = active.map(({ status }) => status.name);
      const listed = latest?.specs.map(({ name }) => name).filter((it) => names.includes(it));
      if (!latest || !listed?.length) return [];
      const wanted = startingOrder(latest.specs, listed);
      return { ...latest, folder: folder.path, named: [], wanted };
    });
  }

  /** Starts what is not up yet, and returns those names. Starts nothing if a fixed port is taken. */
  async up(plan: ProcessPlan): Promise<string[]> {
    await this.followFolders();
    const project = this.projectAt(plan.folder) ?? this.addProject(plan.folder);
    return await this.change(project, async () => {
      const specs = plan.wanted.flatMap((name) => plan.specs.find((it) => it.name === name) ?? [])
        .filter((spec) => !isUp(project, spec.name) && !isDone(project, plan, spec));
      const ports = await assignPorts(this.runtime, plan, specs, this.statuses().filter(isActive));
      for (const spec of specs) this.start(project, plan, spec, ports.get(spec.name)!);
      return specs.map(({ name }) => name);
    });
  }

  /** Stops processes and forgets them. Returns the names of those that were up. */
  async down({ project: folder, names = [], resumable }: ProcessSelection): Promise<string[]> {
    await this.followFolders();
    const projects = [...this.projects].filter((it) => !folder || it.folder.path === folder);
    const results = await Promise.all(projects.map((project) => this.stop(project, names)));
    const ended = results.flatMap((result) => result.ended);
    if (!folder) this.session = undefined;
    else if (!resumable) attempt(() => remember(this.runtime, folder, ended));
    const problems = results.flatMap((result) => result.problems);
    // The service must be able to end whatever goes wrong.
    if (folder && problems.length > 0) throw new UserError(problems.join("\n"));
    return results.flatMap(({ stopped }) => stopped);
  }

  /** Takes up the folders that were renamed, and ends the processes of those that are gone. */
  followFolders(): Promise<void> {
    return this.following.take(async () => {
      for (const project of [...this.projects].filter(({ folder }) => !folder.isInPlace)) {
        const pids = Array.from(project.processes.values(), ({ status }) => status.pid ?? []);
        const path = await project.folder.findElsewhere(pids.flat(), this.runtime.callerEnv);
        if (path) this.move(project, path);
        else await this.stop(project, []);
      }
    });
  }

  private all(): ManagedProcess[] {
    return [...this.projects].flatMap(({ processes }) => [...processes.values()]);
  }

  private projectAt(path: string): Project | undefined {
    return [...this.projects].find(({ folder }) => folder.path === path);
  }

  private addProject(path: string): Project {
    const turns = { turns: new Turns(), composeTurns: new Turns(), changes: 0 };
    const project = { ...turns, folder: new FollowedFolder(path), processes: new Map() };
    this.projects.add(project);
    if (this.timer === undefined) {
      this.timer = setInterval(() => this.followFolders().catch(() => {}), FOLLOW_EVERY_MS);
      Deno.unrefTimer(this.timer);
    }
    return project;
  }

  /** Waits for the project's turn. Afterwards it is dropped if it has no processes. */
  private async change<T>(project: Project, work: () => Promise<T>): Promise<T> {
    project.changes++;
    try {
      return await project.turns.take(work);
    } finally {
      if (--project.changes === 0 && project.processes.size === 0) {
        project.folder.close();
        this.projects.delete(project);
      }
      if (this.projects.size === 0) {
        clearInterval(this.timer);
        this.timer = undefined;
      }
      this.publish(project);
    }
  }

  private start(project: Project, plan: ProcessPlan, spec: ProcessSpec, port: number): void {
    const process = new ManagedProcess({
      runtime: this.runtime,
      plan,
      spec,
      port,
      dependencies: spec.dependsOn.flatMap((name) => project.processes.get(name) ?? []),
      listPorts: () => this.listPorts(),
      inComposeTurn: project.composeTurns.take,
      onChange: () => this.publish(project),
    });
    project.processes.set(spec.name, process);
    process.started.then(() => {
      if (!process.wasReady) return;
      attempt(() => {
        this.session ??= beginSession(this.runtime);
        remember(this.runtime, project.folder.path, [spec.name], this.session);
      });
    });
  }

  private stop(project: Project, names: string[]) {
    return this.change(project, async () => {
      const chosen = [...project.processes.values()]
        .filter(({ status }) => names.length === 0 || names.includes(status.name));
      const ended = chosen.map(({ status }) => status.name);
      const stopped = ended.filter((name) => isUp(project, name));
      const problems = await stopInOrder(chosen);
      for (const name of ended) project.processes.delete(name);
      return { ended, stopped, problems };
    });
  }

  private move(project: Project, path: string): void {
    const before = project.folder.path;
    const [from, to] = [[...project.processes.values()][0]?.status.checkout, checkoutOf(path)];
    attempt(() => {
      writeProcesses(this.runtime, before, []);
      const isRenamed = from && from !== to && (from === before || !isFolder(from));
      if (isRenamed && exists(checkoutFolder(this.runtime, from))) {
        moveCheckoutState(this.runtime, from, to);
      }
    });
    project.folder.path = path;
    for (const process of project.processes.values()) process.moveTo(path);
    this.onChange(before);
    this.publish(project);
  }

  /** Processes that ask at the same time share one answer. */
  private listPorts(): Promise<Port[]> {
    return this.listing ??= listPorts(this.runtime.env, { withoutFolders: true, unmasked: true })
      .catch(() => []).finally(() => this.listing = undefined);
  }

  private publish({ folder: { path }, processes }: Project): void {
    this.changedAt = performance.now();
    // Writing would bring back a home that has been deleted.
    if (!isFolder(this.runtime.home)) return;
    const statuses = Array.from(processes.values(), ({ status }) => status);
    attempt(() => writeProcesses(this.runtime, path, statuses));
    this.onChange(path);
  }
}
