// What `--full` adds to a prompt. It is loaded only for that.
import { attempt } from "../../runtime/errors.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { operationIn } from "../../runtime/git/operation.ts";
import { userName } from "../../runtime/layers/home.ts";
import { checkStateRoot } from "../../runtime/state/roots.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { branchAt } from "./branch.ts";
import { countChanges, readState, writeState } from "./checkout-state.ts";
import type { CheckoutParts } from "./full-line.ts";
import { readParts } from "./parts.ts";
import { PORTS_EVERY_SECONDS, startRefresh } from "./refresh.ts";

export { fullPromptText } from "./full-line.ts";
export { refreshCheckout } from "./refresh.ts";

const SSH_VARIABLES = ["SSH_CONNECTION", "SSH_CLIENT", "SSH_TTY"];

/** The shell watches these too. They are read from its own environment, not from env files. */
export const FULL_SWITCHES = ["NO_COLOR", ...SSH_VARIABLES];

/** `user@host` over SSH, and else nothing. */
export function remoteHost(env: Env): string {
  if (!SSH_VARIABLES.some((name) => env[name])) return "";
  return `${userName(env)}@${Deno.hostname().split(".")[0]}`;
}

function isAlive({ pid }: { pid: number }): boolean {
  try {
    if (pid !== 0) Deno.kill(pid, 0);
    return true;
  } catch {
    return false;
  }
}

/** The state of the checkout around `folder`. It waits for git for at most `waitMs`. */
export async function checkoutAt(
  runtime: Runtime,
  folder: string,
  waitMs: number,
): Promise<CheckoutParts | null> {
  const checkout = findCheckout(folder);
  if (!checkout) return null;
  // A prompt is drawn even where no state can be kept.
  const stored = attempt(() => {
    checkStateRoot(runtime);
    return { state: readState(runtime, checkout), parts: readParts(runtime, checkout) };
  });
  const mayWait = !stored || stored.state.speed === "quick";
  const answer = mayWait ? await countChanges(runtime, checkout, waitMs) : null;
  if (stored) {
    const { state } = stored;
    if (answer?.speed === "silent") {
      attempt(() => writeState(runtime, checkout, { ...state, speed: "silent" }));
    }
    const isDue = Math.abs(Date.now() - state.stamp) >= PORTS_EVERY_SECONDS * 1000;
    if (isDue || answer?.speed !== "quick") {
      await startRefresh(runtime, checkout, waitMs).catch(() => {});
    }
  }
  return {
    branch: await branchAt(checkout, runtime.approvedEnv),
    operation: await operationIn(checkout, runtime.approvedEnv),
    counts: answer?.counts ?? stored?.state.counts ?? [],
    isCurrent: Boolean(answer?.counts),
    prepared: stored?.parts.filter(isAlive).map(({ codes, text }) => [codes, text]) ?? [],
  };
}
