// The work that a prompt does not wait for: a slow git, and the list of ports.
import { entryPoint } from "../../runtime/executable/self.ts";
import { isHeld, takeTurn } from "../../runtime/files/locks.ts";
import { remove } from "../../runtime/files/store.ts";
import { join } from "../../runtime/path.ts";
import { writableCheckoutFolder } from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";
import { countChanges, readState, writeState } from "./checkout-state.ts";
import { PROMPT_PORTS, showPorts } from "./parts.ts";

export const REFRESH_TIMEOUT_MS = 60_000;
/** While prompts are drawn in checkouts, the ports are listed this often. */
export const PORTS_EVERY_SECONDS = 5;

function lockFile(runtime: Runtime, checkout: string): string {
  return join(writableCheckoutFolder(runtime, checkout), "prompt.lock");
}

/** Returns once the stored state is no older than this call. One refresh works at a time. */
export async function refreshCheckout(runtime: Runtime, checkout: string, waitMs: number) {
  const askedAt = Date.now();
  using _turn = await takeTurn(lockFile(runtime, checkout));
  try {
    const stamp = Date.now();
    const last = readState(runtime, checkout);
    if (last.stamp > askedAt && last.stamp <= stamp) return;
    const { counts, speed } = await countChanges(runtime, checkout, waitMs, REFRESH_TIMEOUT_MS);
    const { takeSnapshot } = await import("../snapshot/snapshot.ts");
    // With no tool to list them, the prompt shows none. `dashboard ports` says why.
    showPorts(runtime, (await takeSnapshot(["ports"], { runtime, ...PROMPT_PORTS })).ports);
    writeState(runtime, checkout, { stamp, speed, counts: counts ?? last.counts });
  } finally {
    remove(lockFile(runtime, checkout));
  }
}

/** Starts `ps1 --refresh` and leaves it to itself, unless one is at work. */
export async function startRefresh(runtime: Runtime, checkout: string, waitMs: number) {
  if (isHeld(lockFile(runtime, checkout), "exclusive")) return;
  const { groupWiring, spawnProgram } = await import("../../runtime/programs/spawn.ts");
  const argv = [entryPoint(), "ps1", "--refresh", "--git-wait", `${waitMs}`, "--cwd", checkout];
  const program = { argv, cwd: runtime.cwd, env: runtime.callerEnv };
  const silent = { stdin: "null", stdout: "null", stderr: "null" } as const;
  spawnProgram(program, { ...silent, ...groupWiring() }).unref();
}
