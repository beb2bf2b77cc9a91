// Runs a ready-made check. Each prints one number, and says on stderr why it failed.
import type { CheckConfig } from "../../../runtime/config/collector-schema.ts";
import { Deadline, type Limits, within } from "../../../runtime/deadline.ts";
import { messageOf } from "../../../runtime/errors.ts";
import { TIMEOUT_STATUS } from "../../../runtime/programs/run.ts";
import type { Outcome } from "../record.ts";
import { parseCheck } from "./settings.ts";

/** The system's own words, such as "Connection refused", which `fetch` keeps in a cause. */
function reasonOf(error: unknown): string {
  if (error instanceof Error && error.cause) return reasonOf(error.cause);
  return messageOf(error).replace(/^error sending request.*?\): /, "");
}

export async function runCheck(
  settings: CheckConfig,
  { cwd, home, ...limits }: Limits & { cwd: string; home: string },
): Promise<Outcome> {
  const { subject, run } = parseCheck(settings);
  using deadline = new Deadline(limits);
  const { signal } = deadline;
  const failed = (code: number, reason: string): Outcome => {
    return {
      code,
      stdout: "",
      stderr: `${subject}: ${reason}\n`,
      timedOut: code === TIMEOUT_STATUS,
    };
  };
  try {
    // A call on a dead network mount cannot be aborted, so we only stop waiting for it.
    const result = await within({ signal }, run({ cwd, home, signal }));
    if (!result) return failed(TIMEOUT_STATUS, "no answer in time");
    const stdout = `${result.value}\n`;
    if (result.failure) return { ...failed(1, result.failure), stdout };
    return { code: 0, stdout, stderr: "", timedOut: false };
  } catch (error) {
    return failed(1, reasonOf(error));
  }
}
