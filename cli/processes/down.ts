import * as operations from "../../core/control/processes.ts";
import { hasLeftProcesses } from "../../core/processes/state.ts";
import { homeRuntime } from "../../core/service/places.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { whileStopped } from "../daemon/client.ts";
import { performHere } from "../daemon/perform.ts";
import { printJson, printLine, warn } from "../frame/output.ts";
import type { Format } from "../frame/report.ts";

export async function clearLeftProcesses(runtime: Runtime): Promise<void> {
  if (hasLeftProcesses(runtime) && await whileStopped(await homeRuntime(runtime), () => {})) {
    warn("The service had been killed. What it left running has been ended.");
  }
}

/** Returns the names of those that were up. */
export async function down(runtime: Runtime, names: string[]): Promise<string[]> {
  await clearLeftProcesses(runtime);
  return await performHere(operations.down, { names }, runtime);
}

export function reportDown(stopped: string[], format?: Format): void {
  if (format === "json") return printJson({ stopped });
  printLine(stopped.length > 0 ? `Stopped ${listInWords(stopped)}.` : "Nothing is up here.");
}
