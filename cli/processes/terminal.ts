// `up NAME --foreground`: one process runs on our own streams, where a debugger can read keys.
// The service runs what it depends on.
import { waitForReady } from "../../core/control/processes.ts";
import { STOP_TIMEOUT_MS } from "../../core/processes/child.ts";
import { hostOf, loadProcessPlace, takesPort } from "../../core/processes/environment.ts";
import type { ProcessPlan } from "../../core/processes/plan.ts";
import { assignPorts } from "../../core/processes/port-choice.ts";
import type { ProcessSpec } from "../../core/processes/spec.ts";
import { isActive, listProcesses } from "../../core/processes/state.ts";
import { superviseChildren } from "../../runtime/programs/children.ts";
import { ProcessFamily } from "../../runtime/programs/family.ts";
import { isFromKeyboard } from "../../runtime/programs/hand-over.ts";
import { shellArgv } from "../../runtime/programs/shell.ts";
import { ENDING_SIGNALS, onEndingSignal } from "../../runtime/programs/signals.ts";
import { type Program, spawnProgram } from "../../runtime/programs/spawn.ts";
import { checkoutOf } from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";
import { socketLink as link } from "../daemon/client.ts";
import { paint, warn } from "../frame/output.ts";

const FOLLOW_EVERY_MS = 3000;

/** As `handOver`, but nothing that the program has started outlives it. */
async function runToEnd(program: Program, signal: AbortSignal): Promise<number> {
  const child = spawnProgram(program, { stdin: "inherit", stdout: "inherit", stderr: "inherit" });
  const family = new ProcessFamily(child, child.pid);
  const timer = setInterval(() => family.refresh(), FOLLOW_EVERY_MS);
  let ending: Promise<void> | undefined;
  signal.onabort = () => ending ??= family.end(STOP_TIMEOUT_MS);
  const { code } = await child.status;
  clearInterval(timer);
  await (ending ??= family.end(STOP_TIMEOUT_MS));
  family.forget();
  return code;
}

/** Stops only what it started. Returns the exit status. `home` is the home's runtime. */
export async function runOnTerminal(
  home: Runtime,
  plan: ProcessPlan,
  spec: ProcessSpec,
  timeout?: number,
): Promise<number> {
  const { folder: project } = plan;
  const tell = (text: string) => warn(paint("bold", text, Deno.stderr));
  const interrupted = new AbortController();
  const { signal } = interrupted;
  let hasTerminal = false;
  // The signals are ours to handle, since there are processes to stop first.
  superviseChildren({ started() {}, ended() {} });
  const stopListening = onEndingSignal((name) => {
    if (!(hasTerminal && isFromKeyboard(name))) interrupted.abort(128 + ENDING_SIGNALS[name]);
  });
  const needed = { ...plan, wanted: plan.wanted.filter((name) => name !== spec.name) };
  const started = needed.wanted.length > 0
    ? await link.callOrStart(home, "up", { plan: needed })
    : [];
  try {
    await waitForReady({ runtime: home, link, signal }, needed, timeout);
    const wasUp = await link.call(home, "down", { project, names: [spec.name] });
    if (wasUp?.length) tell(`${spec.name} was running in the background, and has been stopped.`);
    const active = listProcesses(home).filter(isActive);
    const port = (await assignPorts(home, plan, [spec], active)).get(spec.name)!;
    const { cwd, env, shell } = await loadProcessPlace(plan, spec, port);
    if (signal.aborted) return signal.reason;
    if (takesPort(spec) && spec.ready.kind === "port" && spec.http !== false) {
      tell(`${spec.name} is given http://${hostOf(checkoutOf(project)) ?? "localhost"}:${port}`);
    }
    hasTerminal = true;
    const code = await runToEnd({ argv: shellArgv(spec.command, shell), cwd, env }, signal);
    return signal.aborted ? signal.reason : code;
  } catch (error) {
    if (signal.aborted) return signal.reason;
    throw error;
  } finally {
    if (started.length > 0) await link.call(home, "down", { project, names: started });
    stopListening();
  }
}
