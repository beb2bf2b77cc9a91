import { listCollectors } from "../../core/collectors/definitions.ts";
import { assertCollector } from "../../core/collectors/find.ts";
import { collectorLog } from "../../core/collectors/log.ts";
import { collectorFolder, findFolder, listStatuses } from "../../core/collectors/store.ts";
import { serviceLog } from "../../core/logs/places.ts";
import type { Log } from "../../core/logs/stamps.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printLine } from "../frame/output.ts";
import { type LogFlags, printInTurn, printMerged } from "../logs/print.ts";
import type { Target } from "./lifecycle.ts";

/** With no names, all: in config order, then those that only `write-result` knows. */
function collectorLogs(runtime: Runtime, names: string[]): Log[] {
  for (const name of names) assertCollector(runtime, name);
  const wanted = names.length > 0
    ? names
    : [...listCollectors(runtime), ...listStatuses(runtime)].map(({ name }) => name);
  return [...new Set(wanted)].map((name) =>
    collectorLog(findFolder(runtime, name) ?? collectorFolder(stateFolderPath(runtime), name), name)
  );
}

export async function printLogs(
  runtime: Runtime,
  { scope, name, names = name === undefined ? [] : [name] }: Target & { names?: string[] },
  flags: LogFlags,
): Promise<void> {
  const logs = [
    ...scope === "collector" ? [] : [serviceLog(runtime)],
    ...scope === "web" ? [] : collectorLogs(runtime, names),
  ];
  // Their own text says whose it is and when, until lines are picked out of it.
  const isWhole = !(flags.grep || flags.errors || flags.since || flags.output === "json");
  if (!isWhole || Deno.stdout.isTerminal()) return await printMerged(logs, flags);
  if (scope === "all") printLine("=== dashboard web ===");
  await printInTurn(logs, flags);
}
