import * as operations from "../../core/control/processes.ts";
import { hasLeftProcesses } from "../../core/processes/state.ts";
import { homeRuntime } from "../../core/service/places.ts";
import { collapseHome } from "../../runtime/path.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { whileStopped } from "../daemon/client.ts";
import { performHere } from "../daemon/perform.ts";
import { printable, printJson, printLine, warn } from "../frame/output.ts";
import type { Format } from "../frame/report.ts";

export async function clearLeftProcesses(runtime: Runtime): Promise<void> {
  if (hasLeftProcesses(runtime) && await whileStopped(await homeRuntime(runtime), () => {})) {
    warn("The service had been killed. What it left running has been ended.");
  }
}

/** Returns the names of those that were up. */
export async function down(runtime: Runtime, names: string[], { resumable = false } = {}) {
  await clearLeftProcesses(runtime);
  return await performHere(resumable ? operations.suspend : operations.down, { names }, runtime);
}

export async function downAll(runtime: Runtime, format?: Format): Promise<void> {
  await clearLeftProcesses(runtime);
  const stopped = await performHere(operations.downAll, {}, runtime);
  const projects = Array.from(Map.groupBy(stopped, (it) => it.project), ([project, statuses]) => {
    return { project, stopped: statuses.map(({ name }) => name) };
  });
  if (format === "json") return printJson({ stopped: stopped.map(({ name }) => name), projects });
  if (projects.length === 0) printLine("Nothing is up.");
  for (const { project, stopped } of projects) {
    const place = printable(collapseHome(project, runtime.home));
    printLine(`Stopped ${listInWords(stopped)} in ${place}.`);
  }
}

export function reportDown(stopped: string[], format?: Format): void {
  if (format === "json") return printJson({ stopped });
  printLine(stopped.length > 0 ? `Stopped ${listInWords(stopped)}.` : "Nothing is up here.");
}
