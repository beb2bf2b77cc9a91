import { UserError } from "../../runtime/errors.ts";
import { selfProgram } from "../../runtime/executable/self.ts";
import { decodeText } from "../../runtime/text/decode.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { JobReply, JobRequest } from "./jobs.ts";
import { Output } from "./output.ts";
import { type Listeners, RpcProcess, type RpcResult } from "./rpc-process.ts";

const MAX_STDERR_BYTES = 4096;

/** The caller's handle on one host, which runs one job at a time. */
export class ScriptHost extends RpcProcess {
  private runtime?: Runtime;

  constructor(env: Env) {
    super({ ...selfProgram("script-host", [], env), cwd: "/" });
  }

  /** Resolves once it can take a job. Call this at once, and only once. */
  async started(): Promise<void> {
    const stderr = new Output(MAX_STDERR_BYTES);
    const answer = await this.nextResult({ onStderr: (chunk) => stderr.add(chunk) });
    if ("reply" in answer) return;
    const stderrText = decodeText(stderr.take()).trim();
    throw new UserError(
      `A script host ended with status ${answer.exitCode} as it started.`,
      stderrText,
    );
  }

  run<Result, Note>(
    { runtime, ...job }: Required<JobRequest>,
    listeners: Listeners<Note>,
  ): Promise<RpcResult<JobReply<Result>>> {
    const request: JobRequest = job;
    if (runtime !== this.runtime) request.runtime = this.runtime = runtime;
    return this.call(request, listeners);
  }
}
