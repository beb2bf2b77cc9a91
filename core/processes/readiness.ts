// Whether a process that was started is ready.
import { runProgram } from "../../runtime/programs/run.ts";
import { shellArgv } from "../../runtime/programs/shell.ts";
import { sleep } from "../../runtime/time.ts";
import type { Env } from "../../runtime/types.ts";
import { runCheck } from "../checks/run.ts";
import type { Child } from "./child.ts";
import { type Readiness, withPorts } from "./spec.ts";

export interface ReadinessContext {
  child: Child;
  cwd: string;
  home: string;
  env: Env;
  /** Asks the system which ports the process listens on. */
  findPorts(): Promise<number[]>;
  /** Aborted when the process ends. */
  signal: AbortSignal;
}

const POLL_MS = 5;
const SLOW_POLL_MS = 250;
/** One that takes longer than this to start is polled slowly. */
const QUICK_START_MS = 10_000;
const MIN_UPTIME_MS = 500;
const PROBE_TIMEOUT_MS = 5000;

export async function acceptsConnections(port: number): Promise<boolean> {
  for (const hostname of ["127.0.0.1", "::1"]) {
    const connection = await Deno.connect({ hostname, port }).catch(() => null);
    connection?.close();
    if (connection) return true;
  }
  return false;
}

function probeFor(ready: Readiness, context: ReadinessContext): () => boolean | Promise<boolean> {
  const { child, cwd, home, env, signal } = context;
  const limits = { signal, timeoutMs: PROBE_TIMEOUT_MS };
  let listedAt = performance.now();
  switch (ready.kind) {
    case "uptime":
      return () => performance.now() - child.startedAt >= MIN_UPTIME_MS;
    case "output":
      return () => child.hasPrintedText;
    case "command": {
      const argv = shellArgv(ready.command, { os: Deno.build.os, env });
      return async () => (await runProgram({ argv, cwd, env, ...limits })).code === 0;
    }
    case "check": {
      const check = withPorts(ready.check, (name) => env[name] ?? "");
      return async () => (await runCheck(check, { cwd, home, ...limits })).code === 0;
    }
    case "port":
      return async () => {
        if (await acceptsConnections(Number(env.PORT))) return true;
        // A server may ignore PORT. Finding its real one starts a program, so that is done less often.
        if (performance.now() - listedAt < SLOW_POLL_MS) return false;
        const ports = await context.findPorts();
        listedAt = performance.now();
        return ports.length > 0;
      };
  }
}

/** False if the process ends first. */
export async function waitUntilReady(
  ready: Readiness,
  context: ReadinessContext,
): Promise<boolean> {
  const isReady = probeFor(ready, context);
  const isCostly = ready.kind === "command" || ready.kind === "check";
  while (!context.signal.aborted) {
    if (await isReady()) return !context.signal.aborted;
    const isSlow = isCostly || performance.now() - context.child.startedAt > QUICK_START_MS;
    await sleep(isSlow ? SLOW_POLL_MS : POLL_MS);
  }
  return false;
}
