// The components of the service: web, collectors and dev processes.
import { listCollectors } from "../../core/collectors/definitions.ts";
import { listIndicators } from "../../core/collectors/indicators.ts";
import { type CollectorControl, findCollector } from "../../core/collectors/mod.ts";
import { ActiveCollectors, SchedulerThread } from "../../core/collectors/scheduling.ts";
import { LiveRuntime } from "../../runtime/config/live-runtime.ts";
import { explain, messageOf } from "../../runtime/errors.ts";
import { ChangeFeed } from "../../runtime/state/change-feed.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Service } from "../../web/context.ts";
import { startProcesses, stopProcesses } from "../processes/control.ts";
import { ProcessComponent } from "./process-component.ts";
import { ProjectsComponent } from "./projects.ts";
import type { Collectors, ControlRequest, ControlResponse } from "./protocol.ts";
import type { WebComponent } from "./web-component.ts";

export class Components {
  private readonly active = new ActiveCollectors();
  private readonly feed = new ChangeFeed();
  readonly processes = new ProcessComponent((name) =>
    this.feed.announce({ kind: "process", name })
  );
  private readonly scheduler: SchedulerThread;
  private readonly projects = new ProjectsComponent((line) => this.log(line));
  private readonly followedRevisions = new WeakMap<LiveRuntime, number>();
  private web?: WebComponent;
  private webProblem: string | null = null;
  private looping = new Set<string>();

  constructor(runtime: Runtime, private readonly log: (line: string) => void) {
    const onGiveUp = () => {
      this.active.stopAll();
      this.assign();
    };
    this.scheduler = new SchedulerThread({ runtime, log, onGiveUp });
  }

  get isIdle(): boolean {
    return !this.web?.settings && this.active.names().length === 0 && this.processes.isIdle;
  }

  sources(): LiveRuntime[] {
    const sources = this.active.sources();
    return this.web?.source ? [...new Set([this.web.source, ...sources])] : sources;
  }

  async apply(
    { stop = {}, start, describe }: ControlRequest,
  ): Promise<Omit<ControlResponse, "pid" | "foreground">> {
    if (start?.collectors) this.scheduler.warmUp();
    const source = start && await this.sourceFor(start.runtime);
    const stopped = { web: Boolean(stop.web && this.web?.settings), collectors: [] as string[] };
    // The web comes first, so that a port that is taken leaves the collectors as they were.
    if (start?.web) {
      const web = await this.loadWeb();
      await (stop.web ? web.restart(source!, start.web) : web.ensure(source!, start.web));
      this.webProblem = null;
    } else if (stop.web) await this.web?.stop();
    if (stop.collectors) stopped.collectors = await this.stopCollectors(stop.collectors);
    const started = start?.collectors ? await this.startCollectors(source!, start.collectors) : [];
    const processes = await this.processes.apply({ stop, start });
    const loops = await this.scheduler.loops();
    const projectLoops = await this.scheduler.projectLoops();
    const web = this.web?.settings ?? null;
    const runtimeOfLoop = describe && this.scheduler.runtimeOf(describe);
    const problems = this.problems();
    return { stopped, started, processes, loops, projectLoops, runtimeOfLoop, web, problems };
  }

  /** Applies changes to the layers, env files and config. */
  async reloadChangedFiles(): Promise<void> {
    const sources = this.sources();
    for (const source of sources) await source.refresh();
    if (await this.projects.poll(sources, this.active.followed)) await this.assign();
    const changed = sources.filter((it) => it.revision !== (this.followedRevisions.get(it) ?? 0));
    if (changed.length === 0) return;
    for (const source of changed) this.followedRevisions.set(source, source.revision);
    this.active.followConfig();
    await this.assign();
    this.webProblem = null;
    await this.web?.followConfig().catch((error) => {
      this.webProblem = explain(error) ?? messageOf(error);
    });
    this.log(this.problems().join("\n") || "Reloaded the config.");
    // Seeding here keeps a prepared prompt true without anybody asking for the indicators.
    for (const { runtime, config } of changed) listIndicators(runtime, config);
    this.feed.announce({ kind: "config", name: "" });
  }

  async close(): Promise<void> {
    this.active.stopAll();
    await Promise.all([
      this.web?.stop(),
      this.scheduler.close(),
      this.projects.close(),
      this.processes.close(),
    ]);
  }

  private problems(): string[] {
    const all = [...this.sources().map(({ error }) => error), ...this.active.problems];
    return [...new Set([...all, this.webProblem])].filter((problem) => problem !== null);
  }

  /** Callers with the same folder and environment share one. */
  private async sourceFor(runtime: Runtime): Promise<LiveRuntime> {
    const origin = ({ cwd, callerEnv }: Runtime) => JSON.stringify([cwd, callerEnv]);
    await this.reloadChangedFiles();
    const known = this.sources().find((source) => origin(source.runtime) === origin(runtime));
    return known ?? new LiveRuntime(runtime);
  }

  /** A service that only runs collectors never loads the web app. */
  private async loadWeb(): Promise<WebComponent> {
    const { WebComponent } = await import("./web-component.ts");
    return this.web ??= new WebComponent((source) => this.serviceFor(source), this.log);
  }

  private async startCollectors(source: LiveRuntime, which: Collectors): Promise<string[]> {
    if (which !== true) this.active.start(source, which);
    const names = which === true ? this.active.startScheduled(source) : [which];
    await this.assign();
    return names;
  }

  private async stopCollectors(which: Collectors): Promise<string[]> {
    const names = which === true
      ? this.active.stopAll()
      : [which].filter((name) => this.active.stop(name));
    await this.assign();
    return names;
  }

  private async assign(): Promise<void> {
    const changed = this.looping.symmetricDifference(new Set(this.active.names()));
    this.looping = new Set(this.active.names());
    const ofProjects = this.projects.assignments(this.active.followed);
    await this.scheduler.assign([...this.active.assignments(), ...ofProjects]);
    for (const name of changed) this.feed.announce({ kind: "collector", name });
  }

  private controlFor(source: LiveRuntime): CollectorControl {
    const find = (name: string) =>
      findCollector(listCollectors(source.runtime, source.config), name);
    return {
      loops: () => this.scheduler.loops(),
      start: async (name) => void await this.startCollectors(source, name),
      stop: async (name) => void await this.stopCollectors(find(name).name),
      runNow: async (name) => {
        const { runtime, config } = source;
        await this.scheduler.runNow({ collector: find(name), runtime, config });
      },
      onChange: (listener) => this.feed.listen(() => source.runtime, listener),
    };
  }

  private serviceFor(source: LiveRuntime): Omit<Service, "hosts"> {
    return {
      runtime: () => source.runtime,
      config: () => source.config,
      configError: () => this.problems().join("\n") || null,
      collectors: this.controlFor(source),
      // They run under the home service, which need not be this one.
      processes: {
        start: (plan, restarted) => startProcesses(source.runtime, plan, restarted),
        stop: (project, names) => stopProcesses(source.runtime, project, names),
      },
      log: this.log,
    };
  }
}
