// The dev processes of every project, as the home service keeps them.
import { attempt } from "../../runtime/errors.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { olderPart } from "../../runtime/files/rotating.ts";
import { remove } from "../../runtime/files/store.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { listPorts, portHolder } from "../ports/mod.ts";
import { ManagedProcess } from "./managed.ts";
import type { ProcessPlan } from "./plan.ts";
import { choosePort, isPortFree } from "./port-choice.ts";
import { processError, type ProcessSpec } from "./spec.ts";
import { isActive, processLogFile, storedProcesses, writeProcesses } from "./state.ts";

export interface ProcessSelection {
  /** Every project if it is left out. */
  project?: string;
  /** Every process of the project if it is empty or left out. */
  names?: string[];
}

interface Project {
  processes: Map<string, ManagedProcess>;
  /** Also for the processes that are not up, since others may be told of them. */
  ports: Map<string, number>;
}

function portVariable(name: string): string {
  return `${name.toUpperCase().replace(/\W/g, "_")}_PORT`;
}

export class ProcessSupervisor {
  private readonly projects = new Map<string, Project>();

  /** `runtime` is the home's. */
  constructor(
    private readonly runtime: Runtime,
    private readonly onChange: (project: string) => void,
  ) {}

  /** One that has crashed for good keeps the service alive, so that it stays on show. */
  get isIdle(): boolean {
    return !this.all().some(({ status, wasReady }) =>
      isActive(status) || (wasReady && status.state === "failed")
    );
  }

  /** What would start the processes that are up now, for a service that replaces this one. */
  plans(): ProcessPlan[] {
    return [...this.projects.values()].flatMap(({ processes }) => {
      const active = [...processes.values()].filter(({ status }) => isActive(status));
      const latest = active.at(-1)?.options.plan;
      return latest ? { ...latest, wanted: active.map(({ status }) => status.name) } : [];
    });
  }

  /** Starts what is not up yet, and returns those names. Starts nothing if a fixed port is taken. */
  async up(plan: ProcessPlan): Promise<string[]> {
    const project: Project = this.projects.get(plan.folder) ??
      { processes: new Map(), ports: new Map() };
    const isUp = (name: string) =>
      project.processes.has(name) && isActive(project.processes.get(name)!.status);
    const specs = plan.wanted.flatMap((name) =>
      plan.specs.find((it) => it.name === name && !isUp(name)) ?? []
    );
    for (const spec of specs) await this.assertPortFree(spec, specs);
    this.projects.set(plan.folder, project);
    for (const { name, port } of plan.specs.filter(({ name }) => !isUp(name))) {
      project.ports.delete(name);
      project.ports.set(
        name,
        port ?? choosePort(this.runtime, plan.folder, name, this.reservedPorts()),
      );
    }
    for (const spec of specs) this.start(plan, spec, project);
    this.publish(plan.folder);
    return specs.map(({ name }) => name);
  }

  /** Stops processes and forgets them. Returns the names of those that were up. */
  async down({ project: folder, names = [] }: ProcessSelection): Promise<string[]> {
    const chosen = this.all().filter(({ status: { project, name } }) => {
      return (!folder || project === folder) && (names.length === 0 || names.includes(name));
    });
    const stopped = chosen.filter(({ status }) => isActive(status)).map(({ status }) =>
      status.name
    );
    await Promise.all(chosen.map((process) => process.stop()));
    for (const { status: { project, name } } of chosen) {
      const { processes } = this.projects.get(project)!;
      processes.delete(name);
      if (processes.size === 0) this.projects.delete(project);
      this.publish(project);
    }
    return stopped;
  }

  /** Writes again what a wiped temp folder took away. */
  restore(): void {
    for (const folder of this.projects.keys()) {
      if (storedProcesses(this.runtime, folder).length === 0) this.publish(folder);
    }
  }

  private all(): ManagedProcess[] {
    return [...this.projects.values()].flatMap(({ processes }) => [...processes.values()]);
  }

  private reservedPorts(): number[] {
    return [...this.projects.values()].flatMap(({ ports }) => [...ports.values()]);
  }

  private async assertPortFree(spec: ProcessSpec, starting: ProcessSpec[]): Promise<void> {
    const { name, port } = spec;
    if (port === undefined) return;
    const ours = this.all().find(({ status }) => isActive(status) && status.assigned_port === port)
      ?.status;
    let holder = starting.find((other) => other !== spec && other.port === port)?.name;
    if (ours) holder = `${ours.name} of ${ours.project}`;
    if (!holder && isPortFree(port)) return;
    holder ??= await portHolder(this.runtime, port) ?? "another program";
    throw processError(
      name,
      `port ${port} is taken by ${holder}.`,
      "Stop that one, or remove the fixed port to get a free one.",
    );
  }

  private start(plan: ProcessPlan, spec: ProcessSpec, project: Project): void {
    const logFile = processLogFile(this.runtime, plan.folder, spec.name);
    [logFile, olderPart(logFile)].forEach(remove);
    const process = new ManagedProcess({
      plan,
      spec,
      logFile,
      port: project.ports.get(spec.name)!,
      home: this.runtime.home,
      dependencies: spec.dependsOn.flatMap((name) => project.processes.get(name) ?? []),
      portVariables: () => this.portVariables(project),
      portsOfGroup: (pid) => this.portsOfGroup(pid),
      onChange: () => this.publish(plan.folder),
    });
    project.processes.set(spec.name, process);
  }

  private async portsOfGroup(pid: number): Promise<number[]> {
    const ports = await listPorts(this.runtime.env).catch(() => []);
    return [...new Set(ports.filter(({ group }) => group === pid).map(({ port }) => port))];
  }

  private portVariables({ processes, ports }: Project): Env {
    const entries = [...ports].map(([name, assigned]) => {
      return [portVariable(name), String(processes.get(name)?.status.port ?? assigned)];
    });
    return Object.fromEntries(entries);
  }

  private publish(folder: string): void {
    const processes = this.projects.get(folder)?.processes.values() ?? [];
    // Writing would bring back a home that has been deleted.
    if (!isFolder(this.runtime.home)) return;
    attempt(() =>
      writeProcesses(this.runtime, folder, Array.from(processes, ({ status }) => status))
    );
    this.onChange(folder);
  }
}
