// What a script host can do. A new kind of job is a file in `jobs/` and a line here.
import type { Env, Runtime } from "../../runtime/types.ts";

/** Each module's default export takes the job's input and a `JobContext`. All of it is JSON. */
export const JOBS = {
  blocks: () => import("../pages/code/blocks.job.ts"),
  collector: () => import("../collectors/code.job.ts"),
  handler: () => import("../ajax/handler.job.ts"),
  sqlite: () => import("../sql/sqlite.job.ts"),
};

export interface JobContext<Note = never> {
  runtime: Runtime;
  /** Writes to the job's stdout, and waits while its reader is behind. */
  write(content: string | Uint8Array): void;
  writeError(text: string): void;
  /** Tells the caller something at once, which it keeps even if the job is killed later. */
  note(note: Note): void;
}

export type JobKind = keyof typeof JOBS;

type JobOf<Kind extends JobKind> = Awaited<ReturnType<(typeof JOBS)[Kind]>>["default"];

export type JobInput<Kind extends JobKind> = Parameters<JobOf<Kind>>[0];
export type JobResult<Kind extends JobKind> = Awaited<ReturnType<JobOf<Kind>>>;
export type JobNote<Kind extends JobKind> = Parameters<JobOf<Kind>>[1] extends
  JobContext<infer Note> ? Note
  : never;

/** A host remembers the last `runtime` and `env`, so they are sent only when they change. */
export interface JobRequest {
  kind: JobKind;
  input: unknown;
  cwd: string;
  runtime?: Runtime;
  env?: Env;
}

export interface JobReply<Result = unknown> {
  result: Result;
  /** The job threw this, and has no result. */
  error?: string;
  /** The job left something behind that the next one could see, so the host must go. */
  isDirty: boolean;
}
