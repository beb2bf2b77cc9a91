// Runs jobs in script hosts: this executable again, since a busy thread cannot be stopped.
import { type Interruption, type Limits, watchLimits } from "../../runtime/deadline.ts";
import { UserError } from "../../runtime/errors.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { ScriptHost } from "./host-process.ts";
import type { JobInput, JobKind, JobNote, JobResult } from "./jobs.ts";
import type { Listeners } from "./rpc-process.ts";
import { type HostRequest, HostSupply } from "./supply.ts";

export interface Job<Kind extends JobKind> extends Limits, Listeners<JobNote<Kind>> {
  kind: Kind;
  input: JobInput<Kind>;
  runtime: Runtime;
  cwd: string;
  /** The whole environment. */
  env: Env;
}

/** The job's result; or the status of a host that ended, as by `Deno.exit`; or why we ended it. */
export type JobOutcome<Result> =
  | { result: Result }
  | { exitCode: number }
  | { interruption: Interruption };

const hosts = new HostSupply();

/** How many hosts this thread keeps warm. More are started while those are held up. */
export function setPoolSize(size: number): void {
  hosts.size = Math.max(1, Math.floor(size) || 1);
}

/** Ends every host of this thread. A later job starts new ones. */
export function closePool(): Promise<void> {
  return hosts.close();
}

/** What the job itself throws is thrown here as a `UserError` with the same message. */
export async function runJob<Kind extends JobKind>(
  job: Job<Kind>,
): Promise<JobOutcome<JobResult<Kind>>> {
  const { kind, input, runtime, cwd, env } = job;
  if (job.signal?.aborted) return { interruption: "abort" };
  const granted = Promise.withResolvers<ScriptHost | null>();
  let host: ScriptHost | null = null;
  let interruption: Interruption | undefined;
  const wanted: HostRequest = {
    env: runtime.env,
    grant: (given) => granted.resolve(host = given),
    refuse: granted.reject,
  };
  hosts.request(wanted);
  const stopWatching = watchLimits(job, (reason) => {
    interruption ??= reason;
    hosts.cancel(wanted);
    granted.resolve(null);
    host?.kill();
  });
  try {
    host = await granted.promise;
    if (!host) return { interruption: interruption! };
    const request = { kind, input, runtime, cwd, env };
    const answer = await host.run<JobResult<Kind>, JobNote<Kind>>(request, job);
    if (interruption) return { interruption };
    if ("exitCode" in answer) return answer;
    const { result, error, isDirty } = answer.reply;
    if (isDirty) hosts.retire(host);
    else hosts.release(host);
    if (error !== undefined) throw new UserError(error);
    return { result };
  } finally {
    stopWatching();
  }
}
