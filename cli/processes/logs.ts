// Showing what processes print: one log, or several together with a prefix on each line.
import { followLogs, UNLIMITED } from "../../core/logs/query.ts";
import type { Log } from "../../core/logs/stamps.ts";
import { logsOfProcesses } from "../../core/processes/logs.ts";
import { processLogFile } from "../../core/processes/state.ts";
import { Tail } from "../../runtime/files/tail.ts";
import type { Runtime } from "../../runtime/types.ts";
import { paint, type Style } from "../frame/output.ts";
import { labelled, type LogFlags, printAnswer, printMerged } from "../logs/print.ts";

const COLOURS: Style[] = ["cyan", "yellow", "green", "magenta", "blue"];
/** A longer line is shown in pieces, so that one with no end cannot fill our memory. */
const MAX_LINE_LENGTH = 1 << 16;

/** Follows several logs, and gives their new lines with the process's name before each. */
export class PrefixedLogs {
  private readonly logs: { prefix: string; tail: Tail; unfinished: string }[];

  constructor(runtime: Runtime, project: string, names: string[]) {
    const width = Math.max(...names.map((name) => name.length));
    this.logs = names.map((name, index) => ({
      prefix: paint(COLOURS[index % COLOURS.length], `${name.padEnd(width)} |`),
      tail: new Tail(processLogFile(runtime, project, name)),
      unfinished: "",
    }));
  }

  /** `isLast` also gives the lines that have no end yet. */
  read(isLast = false): string {
    return this.logs.map((log) => {
      const lines = (log.unfinished + log.tail.read()).split("\n");
      log.unfinished = lines.pop()!;
      if (log.unfinished && (isLast || log.unfinished.length > MAX_LINE_LENGTH)) {
        lines.push(log.unfinished);
        log.unfinished = "";
      }
      return lines.map((line) => `${log.prefix} ${line}\n`).join("");
    }).join("");
  }
}

/** For `up --foreground`: prints what comes after `cursor`, up to the moment that `signal` aborts. */
export async function followProcesses(logs: Log[], cursor: string, signal: AbortSignal) {
  const format = labelled(logs, { named: true });
  const answers = followLogs(logs, { ...UNLIMITED, cursor, raw: true }, { signal });
  for await (const answer of answers) printAnswer(answer, format);
}

export async function printProcessLogs(runtime: Runtime, names: string[], flags: LogFlags) {
  await printMerged(await logsOfProcesses(runtime, names), flags);
}
