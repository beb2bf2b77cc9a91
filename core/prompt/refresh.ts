// The work that a prompt does not wait for: a slow git, and the list of ports.
import { entryPoint } from "../../runtime/executable/self.ts";
import { isHeld, takeTurn } from "../../runtime/files/locks.ts";
import { remove } from "../../runtime/files/store.ts";
import { writableStateFolder } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import {
  type CheckoutState,
  type GitSpeed,
  isLarge,
  readState,
  stateFile,
  updateState,
} from "./checkout-state.ts";
import { countChanges, type GitAnswer } from "./git-counts.ts";
import { portsByCheckout, PROMPT_PORTS } from "./ports.ts";

export const REFRESH_TIMEOUT_MS = 60_000;
/** While prompts are drawn in a checkout, its ports are listed this often. */
export const PORTS_EVERY_SECONDS = 5;
/** A shell would take too long to count more of git's output. */
export const MAX_STATUS_LENGTH = 200_000;

/** A large checkout costs its time at every prompt, so it gets only this share of the wait. */
const LARGE_SHARE = 0.2;

function lockFile(runtime: Runtime, checkout: string): string {
  return `${stateFile(runtime, checkout)}.lock`;
}

function speedOf(answer: GitAnswer, checkout: string, waitMs: number): GitSpeed {
  const limit = isLarge(checkout) ? waitMs * LARGE_SHARE : waitMs;
  // The shell's output is longer than ours, since git quotes odd names for it.
  const isQuick = answer.milliseconds < limit && answer.outputLength < MAX_STATUS_LENGTH / 2;
  if (isQuick) return "quick";
  return answer.counts ? "slow" : "silent";
}

async function portsIn(runtime: Runtime, checkout: string): Promise<CheckoutState["ports"]> {
  const { takeSnapshot } = await import("../snapshot/snapshot.ts");
  // With no tool to list them, the prompt shows none. `dashboard ports` says why.
  const { ports } = await takeSnapshot(["ports"], { runtime, ...PROMPT_PORTS });
  return portsByCheckout(ports)[checkout] ?? [];
}

/** Returns once the stored state is no older than this call. One refresh works at a time. */
export async function refreshCheckout(runtime: Runtime, checkout: string, waitMs: number) {
  const askedAt = Date.now();
  writableStateFolder(runtime);
  using _turn = await takeTurn(lockFile(runtime, checkout));
  try {
    const stamp = Date.now();
    const last = readState(runtime, checkout)?.stamp ?? 0;
    if (last > askedAt && last <= stamp) return;
    const answer = await countChanges(checkout, runtime.approvedEnv, REFRESH_TIMEOUT_MS);
    updateState(runtime, checkout, {
      stamp,
      speed: speedOf(answer, checkout, waitMs),
      ports: await portsIn(runtime, checkout),
      ...answer.counts && { counts: answer.counts },
    });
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
