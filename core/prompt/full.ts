// What `--full` adds to a prompt. It is loaded only for that.
import { attempt } from "../../runtime/errors.ts";
import { readOwnTextOrNull } from "../../runtime/files/read.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { operationIn } from "../../runtime/git/operation.ts";
import { userName } from "../../runtime/layers/home.ts";
import { checkStateRoot } from "../../runtime/state/roots.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { branchAt } from "./branch.ts";
import { checkoutsFolder, type CheckoutState, updateState } from "./checkout-state.ts";
import type { Fact } from "./facts.ts";
import type { CheckoutParts } from "./full-line.ts";
import { countChanges } from "./git-counts.ts";
import { processesPromptFile } from "./processes-file.ts";
import { PORTS_EVERY_SECONDS, startRefresh } from "./refresh.ts";

export { STATE_FILE_NAME, updateState } from "./checkout-state.ts";
export { COUNTS, fullPromptText, LONG_COMMAND_SECONDS, PART_STYLES } from "./full-line.ts";
export {
  MAX_STATUS_LENGTH,
  PORTS_EVERY_SECONDS,
  REFRESH_TIMEOUT_MS,
  refreshCheckout,
} from "./refresh.ts";

const SSH_VARIABLES = ["SSH_CONNECTION", "SSH_CLIENT", "SSH_TTY"];

/** The shell watches these too. They are read from its own environment, not from env files. */
export const FULL_VARIABLES = ["NO_COLOR", ...SSH_VARIABLES];

/** `user@host` over SSH, and else nothing. */
export function remoteHost(env: Env): string {
  if (!SSH_VARIABLES.some((name) => env[name])) return "";
  return `${userName(env)}@${Deno.hostname().split(".")[0]}`;
}

export function fullFacts(runtime: Runtime): Fact[] {
  const facts: Fact[] = [["checkouts", checkoutsFolder(runtime)]];
  const host = remoteHost(runtime.callerEnv);
  if (host) facts.push(["host", host]);
  if (!runtime.callerEnv.NO_COLOR) facts.push(["colour", "1"]);
  return facts;
}

function isStillListening({ pid }: CheckoutState["ports"][number]): boolean {
  try {
    if (pid !== 0) Deno.kill(pid, 0);
    return true;
  } catch {
    return false;
  }
}

function processesLine(runtime: Runtime, checkout: string): string {
  checkStateRoot(runtime);
  return readOwnTextOrNull(processesPromptFile(runtime, checkout))?.split("\n")[0] ?? "";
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
  const update = (change: Partial<CheckoutState>) =>
    attempt(() => updateState(runtime, checkout, change));
  let state = update({});
  const mayWait = !state || state.speed === "quick";
  const answer = mayWait ? await countChanges(checkout, runtime.approvedEnv, waitMs) : null;
  if (answer?.counts) state = update({ counts: answer.counts });
  else if (answer && answer.milliseconds >= waitMs) state = update({ speed: "silent" });

  const isDue = state && Math.abs(Date.now() - state.stamp) >= PORTS_EVERY_SECONDS * 1000;
  if (state && (isDue || state.speed !== "quick")) {
    await startRefresh(runtime, checkout, waitMs).catch(() => {});
  }
  return {
    branch: await branchAt(checkout, runtime.approvedEnv),
    operation: await operationIn(checkout, runtime.approvedEnv),
    counts: answer?.counts ?? state?.counts ?? [],
    isCurrent: Boolean(answer?.counts),
    ports: state?.ports.filter(isStillListening).map(({ port }) => port) ?? [],
    processes: attempt(() => processesLine(runtime, checkout)) ?? "",
  };
}
