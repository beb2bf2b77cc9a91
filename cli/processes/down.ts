import { unknownProcess } from "../../core/processes/mod.ts";
import { findDeclaredIfReadable } from "../../core/processes/sources.ts";
import { processesHere } from "../../core/processes/state.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printJson, printLine } from "../frame/output.ts";
import type { Format } from "../frame/report.ts";
import { clearLeftProcesses, stopProcesses } from "./control.ts";

/** Returns the names of those that were up. It works while the Procfile is broken or gone. */
export async function down(runtime: Runtime, names: string[]): Promise<string[]> {
  const here = processesHere(runtime);
  if (here.length === 0) await clearLeftProcesses(runtime);
  const declared = await findDeclaredIfReadable(runtime);
  const known = [...new Set([...here, ...declared?.specs ?? []].map(({ name }) => name))];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined && known.length > 0) throw unknownProcess(unknown, known);
  // Another folder of the same checkout may have processes of its own.
  const projects = new Set(here.map(({ project }) => project));
  const chosen = declared && projects.has(declared.folder) ? [declared.folder] : [...projects];
  const stopped: string[] = [];
  for (const project of chosen) stopped.push(...await stopProcesses(runtime, project, names));
  return stopped;
}

export function reportDown(stopped: string[], format?: Format): void {
  if (format === "json") return printJson({ stopped });
  printLine(stopped.length > 0 ? `Stopped ${listInWords(stopped)}.` : "Nothing is up here.");
}
