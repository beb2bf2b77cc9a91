// One dev process over its life: waiting, starting, ready, and restarted after a crash.
import { within } from "../../runtime/deadline.ts";
import { messageOf } from "../../runtime/errors.ts";
import { resolve } from "../../runtime/path.ts";
import { sleep } from "../../runtime/time.ts";
import type { Env } from "../../runtime/types.ts";
import { Child } from "./child.ts";
import type { ProcessPlan } from "./plan.ts";
import { acceptsConnections, waitUntilReady } from "./readiness.ts";
import type { ProcessSpec } from "./spec.ts";
import type { ProcessStatus } from "./state.ts";

export interface ManagedOptions {
  plan: ProcessPlan;
  spec: ProcessSpec;
  port: number;
  home: string;
  logFile: string;
  dependencies: ManagedProcess[];
  /** `NAME_PORT` for each process of the project, as they are now. */
  portVariables(): Env;
  portsOfGroup(pid: number): Promise<number[]>;
  onChange(): void;
}

const RESTART_DELAYS_MS = [500, 1000, 2000, 4000];
/** After this long without a crash, the delays start from the first again. */
const STABLE_MS = 60_000;
/** A process can open a port after it is ready, so we look again a few times. */
const PORT_LOOKUP_DELAYS_MS = [1000, 3000, 10_000, 30_000];

export class ManagedProcess {
  readonly status: ProcessStatus;
  /** Whether its first start succeeded. */
  readonly started: Promise<boolean>;
  wasReady = false;
  private readonly firstStart = Promise.withResolvers<boolean>();
  private readonly stopping = new AbortController();
  private readonly finished: Promise<void>;
  private child?: Child;

  constructor(readonly options: ManagedOptions) {
    const { plan, spec: { name, command }, port } = options;
    this.status = {
      name,
      project: plan.folder,
      command,
      state: "waiting",
      pid: null,
      port: null,
      ports: [],
      assigned_port: port,
      restarts: 0,
      exit_code: null,
      problem: null,
    };
    this.started = this.firstStart.promise;
    this.finished = this.supervise()
      .catch((error) => this.update({ state: "failed", problem: messageOf(error) }))
      .finally(() => this.firstStart.resolve(this.status.state === "exited"));
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.child?.stop();
    await this.finished;
  }

  private update(change: Partial<ProcessStatus>): void {
    Object.assign(this.status, change);
    this.options.onChange();
  }

  private async supervise(): Promise<void> {
    const { signal } = this.stopping;
    const { dependencies, spec } = this.options;
    const results = await within(
      { signal },
      Promise.all(dependencies.map(({ started }) => started)),
    );
    const missing = dependencies.find((_, index) => results?.[index] === false);
    if (missing) {
      throw new Error(`${spec.name} was not started, because ${missing.status.name} failed.`);
    }
    for (let crashes = 0; !signal.aborted; crashes++) {
      const { child, code } = await this.runOnce();
      if (signal.aborted) return;
      if (performance.now() - child.startedAt > STABLE_MS) crashes = 0;
      const ended = { pid: null, port: null, ports: [], exit_code: code };
      // A one-off task, such as a migration, may finish before it counts as ready.
      const isClean = code === 0 && (this.wasReady || spec.ready.kind === "uptime");
      const wantsRestart = spec.restart === "always" || (spec.restart === "on-failure" && !isClean);
      const delay = wantsRestart && (this.wasReady || isClean)
        ? RESTART_DELAYS_MS[crashes]
        : undefined;
      if (delay === undefined) {
        if (isClean) return this.update({ ...ended, state: "exited" });
        const when = this.wasReady ? "" : " while starting";
        const problem = `${spec.name} ended with status ${code}${when}.\n${child.lastLines()}`;
        return this.update({ ...ended, state: "failed", problem: problem.trimEnd() });
      }
      this.update({ ...ended, state: "restarting", restarts: this.status.restarts + 1 });
      await within({ signal }, sleep(delay));
    }
  }

  private environment(cwd: string): Env {
    const { plan, spec, port, portVariables } = this.options;
    const all = { ...plan.env, ...portVariables(), ...spec.env, PORT: String(port), PWD: cwd };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== null));
  }

  private async runOnce(): Promise<{ child: Child; code: number }> {
    const { plan, spec, home, logFile } = this.options;
    const cwd = resolve(plan.folder, spec.cwd);
    const env = this.environment(cwd);
    const awaitedText = spec.ready.kind === "output" ? spec.ready.text : undefined;
    const child = this.child = new Child({ command: spec.command, cwd, env, logFile, awaitedText });
    this.update({ state: "starting", pid: child.pid });
    const running = new AbortController();
    this.followStart(child, { cwd, env, home, signal: running.signal }).catch((error) => {
      this.update({ problem: `Cannot tell whether ${spec.name} is ready: ${messageOf(error)}` });
    });
    const code = await child.ended;
    running.abort();
    return { child, code };
  }

  private async followStart(
    child: Child,
    context: { cwd: string; env: Env; home: string; signal: AbortSignal },
  ) {
    const { spec, port, portsOfGroup } = this.options;
    const { signal } = context;
    const findPorts = () => portsOfGroup(child.pid);
    if (!await waitUntilReady(spec.ready, { ...context, child, findPorts })) return;
    const ports = await acceptsConnections(port) ? [port] : await findPorts();
    if (signal.aborted) return;
    this.wasReady = true;
    this.update({ state: "ready", ...this.portFields(ports) });
    this.firstStart.resolve(true);
    for (const delay of PORT_LOOKUP_DELAYS_MS) {
      await within({ signal }, sleep(delay));
      const found = signal.aborted ? [] : await findPorts();
      if (signal.aborted) return;
      if (found.length > 0) this.update(this.portFields(found));
    }
  }

  private portFields(ports: number[]): Pick<ProcessStatus, "port" | "ports"> {
    const { port } = this.options;
    return { ports, port: ports.includes(port) ? port : ports[0] ?? null };
  }
}
