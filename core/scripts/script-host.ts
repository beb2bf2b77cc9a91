import { selfProgram } from "../../runtime/programs/self.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import { type Answer, Conversation, type Listeners } from "./conversation.ts";
import type { JobReply, JobRequest } from "./jobs.ts";

/** The caller's hold on one host, which runs one job at a time. */
export class ScriptHost extends Conversation {
  private runtime?: Runtime;
  private env?: Env;

  constructor(env: Env) {
    super({ ...selfProgram("script-host", [], env), cwd: "/" });
  }

  run<Result, Note>(
    { runtime, env, ...job }: Required<JobRequest>,
    listeners: Listeners<Note>,
  ): Promise<Answer<JobReply<Result>>> {
    const request: JobRequest = job;
    if (runtime !== this.runtime) request.runtime = this.runtime = runtime;
    if (env !== this.env) request.env = this.env = env;
    return this.ask(request, listeners);
  }
}
