// Showing what processes print: one log, or several together with a prefix on each line.
import { processLogsHere } from "../../core/processes/mod.ts";
import { processLogFile } from "../../core/processes/state.ts";
import { Tail } from "../../runtime/files/tail.ts";
import type { Runtime } from "../../runtime/types.ts";
import { paint, type Style } from "../frame/output.ts";
import { printLogFiles } from "../service/logs.ts";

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

/** With no name, prints the log of each of the project's processes. */
export async function printProcessLogs(
  runtime: Runtime,
  name: string | undefined,
  flags: { lines?: number; follow?: boolean },
): Promise<void> {
  const files = (await processLogsHere(runtime, name)).map((it) =>
    processLogFile(runtime, it.project, it.name)
  );
  await printLogFiles(files, flags);
}
