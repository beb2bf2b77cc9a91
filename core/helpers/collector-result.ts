import { tryJson } from "../../runtime/json.ts";
import type { Runtime } from "../../runtime/types.ts";
import { readOutput, readStatus } from "../collectors/store.ts";

export function collectorResult(runtime: Runtime, name: string) {
  const status = readStatus(runtime, name);
  if (!status || status.last_exit_code === null) return null;
  const { stdout, stderr, last_run } = readOutput(runtime, name);
  return {
    exitCode: status.last_exit_code,
    timedOut: status.timed_out === 1,
    stdout,
    stderr,
    lastRun: last_run,
    json: tryJson(stdout) ?? null,
  };
}
