// The inside of a script host.
import { messageOf } from "../../../runtime/errors.ts";
import { trustCertificates } from "../../../runtime/executable/certificates.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { frame } from "../frames.ts";
import type { JobContext, JobFunction, JobReply, JobRequest } from "../jobs.ts";
import type { HelperContext, Helpers } from "../typescript/helper-names.ts";
import { hasLeftovers, watchEventLoop } from "./event-loop.ts";
import { enter, hideHostProcess } from "./process.ts";
import { watchRealm } from "./realm.ts";
import { beginUserCode, declareHelpers, endUserCode, hasTooManyModules } from "./scope.ts";

export interface HostSetup extends Pick<JobContext, "write" | "writeError"> {
  requests: AsyncIterable<string>;
  jobs: Record<string, () => Promise<{ default: JobFunction }>>;
  makeHelpers(context: HelperContext): Helpers;
}

async function attempt({ jobs }: HostSetup, request: JobRequest, context: JobContext<unknown>) {
  try {
    const { default: run } = await jobs[request.kind]();
    enter(request.cwd, request.env);
    trustCertificates(request.env);
    return { result: await run(request.input as never, context as never) };
  } catch (error) {
    return { result: null, error: messageOf(error) };
  }
}

/** Answers requests, one at a time, until there are no more. */
export async function serveJobs(marker: string, setup: HostSetup): Promise<void> {
  const { requests, write, writeError, makeHelpers } = setup;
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
  for await (const line of requests) {
    const request: JobRequest = JSON.parse(line);
    runtime = request.runtime ?? runtime;
    const outcome = await attempt(setup, request, {
      runtime,
      write,
      writeError,
      note,
      beginUserCode: (file, values) =>
        beginUserCode(file, makeHelpers({ ...values, runtime, write })),
    });
    const isDirty = await hasLeftovers() || !isRealmUnchanged() || hasTooManyModules();
    endUserCode();
    reply({ ...outcome, isDirty });
  }
}
