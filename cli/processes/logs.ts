// Showing what processes print: one log, or several together with a prefix on each line.
import { followLogs, UNLIMITED } from "../../core/logs/query.ts";
import type { Log } from "../../core/logs/stamps.ts";
import { logsOfProcesses } from "../../core/processes/logs.ts";
import type { Runtime } from "../../runtime/types.ts";
import { labelled, type LogFlags, printAnswer, printMerged } from "../logs/print.ts";

/** For `up --foreground`: prints what comes after `cursor`, up to the moment that `signal` aborts. */
export async function followProcesses(logs: Log[], cursor: string, signal: AbortSignal) {
  const format = labelled(logs, { named: true });
  const answers = followLogs(logs, { ...UNLIMITED, cursor, raw: true }, { signal });
  for await (const answer of answers) printAnswer(answer, format);
}

export async function printProcessLogs(runtime: Runtime, names: string[], flags: LogFlags) {
  await printMerged(await logsOfProcesses(runtime, names), flags);
}
