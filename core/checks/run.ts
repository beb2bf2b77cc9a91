// Runs a ready-made check. Each prints one number, and says on stderr why it failed.
import type { CheckConfig } from "../../runtime/config/collector-schema.ts";
import { Deadline, type Limits, within } from "../../runtime/deadline.ts";
import { failureReason } from "../../runtime/net/failures.ts";
import { TIMEOUT_STATUS } from "../../runtime/programs/run.ts";
import type { Env } from "../../runtime/types.ts";
import { parseCheck } from "./settings.ts";

/** How a check ended, told as a program would tell it. */
export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
  timedOut: boolean;
  /** From a check: the unit of the number that it printed, and why it failed. */
  unit?: string;
  reason?: string;
}

export interface CheckPlace extends Limits {
  cwd: string;
  home: string;
  /** For proxies and `${NAME}`; our own environment by default. */
  env?: Env;
}

/** Throws a `UserError` for bad settings. Any other failure is the check's outcome. */
export async function runCheck(settings: CheckConfig, place: CheckPlace): Promise<Outcome> {
  const { cwd, home, env = Deno.env.toObject() } = place;
  const { subject, unit, run } = parseCheck(settings);
  using deadline = new Deadline(place);
  const { signal } = deadline;
  const failed = (code: number, reason: string): Outcome => {
    const timedOut = code === TIMEOUT_STATUS;
    return { code, stdout: "", stderr: `${subject}: ${reason}\n`, timedOut, reason };
  };
  try {
    // A call on a dead network mount cannot be aborted, so we only stop waiting for it.
    const result = await within({ signal }, run({ cwd, home, env, signal }));
    if (!result) return failed(TIMEOUT_STATUS, "no answer in time");
    const stdout = `${result.value}\n`;
    if (result.failure) return { ...failed(1, result.failure), stdout, unit };
    return { code: 0, stdout, stderr: "", timedOut: false, unit };
  } catch (error) {
    return failed(1, failureReason(error));
  }
}
