// The inside of a script host.
import { messageOf } from "../../../runtime/errors.ts";
import type { Env, Runtime } from "../../../runtime/types.ts";
import { frame } from "../frames.ts";
import { type JobContext, type JobReply, type JobRequest, JOBS } from "../jobs.ts";
import { hasLeftovers, watchEventLoop } from "./event-loop.ts";
import { enter, hideHostProcess } from "./process.ts";
import { watchRealm } from "./realm.ts";
import { declareHelpers, endUserCode, hasTooManyModules } from "./scope.ts";

export interface HostStreams extends Pick<JobContext, "write" | "writeError"> {
  requests: AsyncIterable<string>;
}

type AnyJob = (input: unknown, context: JobContext<unknown>) => unknown;

const loadedJobs = new Map<string, AnyJob>();

async function attempt(request: JobRequest, env: Env, context: JobContext<unknown>) {
  const { kind, input, cwd } = request;
  try {
    if (!loadedJobs.has(kind)) loadedJobs.set(kind, (await JOBS[kind]()).default as AnyJob);
    enter(cwd, env);
    return { result: await loadedJobs.get(kind)!(input, context) };
  } catch (error) {
    return { result: null, error: messageOf(error) };
  }
}

/** Answers requests, one at a time, until there are no more. */
export async function serveJobs(marker: string, streams: HostStreams): Promise<void> {
  const { requests, write, writeError } = streams;
  watchEventLoop();
  hideHostProcess();
  declareHelpers();
  const isRealmUnchanged = watchRealm();
  const note = (note: unknown) => write(frame(marker, { note }));
  const reply = (reply: JobReply | "ready") => {
    writeError(frame(marker, null));
    write(frame(marker, { reply }));
  };
  reply("ready");
  let runtime!: Runtime;
  let env!: Env;
  for await (const line of requests) {
    const request: JobRequest = JSON.parse(line);
    runtime = request.runtime ?? runtime;
    env = request.env ?? env;
    const outcome = await attempt(request, env, { runtime, write, writeError, note });
    const isDirty = await hasLeftovers() || !isRealmUnchanged() || hasTooManyModules();
    endUserCode();
    reply({ ...outcome, isDirty });
  }
}
