// The protocol between a script host and its caller. Features supply the jobs, as `NAME.job.ts`
// files, and cli/roles/script-host.ts lists them.
import type { Env, Runtime } from "../../runtime/types.ts";
import type { HelperValues } from "./typescript/helper-names.ts";

export interface JobContext<Note = never> {
  runtime: Runtime;
  /** Writes to the job's stdout, and waits while its reader is behind. */
  write(content: string | Uint8Array): void;
  writeError(text: string): void;
  /** Tells the caller something at once, which it keeps even if the job is killed later. */
  note(note: Note): void;
  /** Sets up the helpers for users' code. Its relative imports start from `file`. */
  beginUserCode(file: string, values?: HelperValues): void;
}

/** The default export of a job's file. Its input, notes and result are JSON. */
export type JobFunction = (input: never, context: never) => unknown;

export type JobInput<Run extends JobFunction> = Parameters<Run>[0];
export type JobResult<Run extends JobFunction> = Awaited<ReturnType<Run>>;
export type JobNote<Run extends JobFunction> = Parameters<Run>[1] extends JobContext<infer Note>
  ? Note
  : never;

/** A host remembers the last `runtime`, so that is sent only when it changes. */
export interface JobRequest {
  kind: string;
  input: unknown;
  cwd: string;
  env: Env;
  runtime?: Runtime;
}

export interface JobReply<Result = unknown> {
  result: Result;
  /** The job threw this, and has no result. */
  error?: string;
  /** The job left something behind that the next one could see, so the host must be replaced. */
  isDirty: boolean;
}
