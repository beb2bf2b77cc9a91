import { listCollectors } from "../../core/collectors/definitions.ts";
import {
  collectorFolder,
  findCollector,
  findFolder,
  listStatuses,
} from "../../core/collectors/mod.ts";
import { olderPart } from "../../runtime/files/rotating.ts";
import { Tail } from "../../runtime/files/tail.ts";
import { logFile } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import { readLossyText } from "../../runtime/text/decode.ts";
import { sleep } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printLine, write } from "../frame/output.ts";
import type { Target } from "./lifecycle.ts";

interface TailFlags {
  lines?: number;
  follow?: boolean;
}

const FOLLOW_EVERY_MS = 200;

function lastLines(text: string, count: number | undefined): string {
  if (count === undefined) return text;
  return count === 0 ? "" : text.split(/(?<=\n)/).slice(-count).join("");
}

/** In config order, then those that only `write-result` knows. */
function loggedNames(runtime: Runtime, name: string | undefined): string[] {
  if (name !== undefined) {
    return [findFolder(runtime, name) ? name : findCollector(listCollectors(runtime), name).name];
  }
  return [...new Set([...listCollectors(runtime), ...listStatuses(runtime)].map((it) => it.name))];
}

function collectorLogs(runtime: Runtime, name: string | undefined): string[] {
  return loggedNames(runtime, name).map((name) =>
    join(findFolder(runtime, name) ?? collectorFolder(stateFolderPath(runtime), name), "log")
  );
}

/** `lines` counts in each log by itself. */
export async function printLogs(
  runtime: Runtime,
  { scope, name }: Target,
  flags: TailFlags,
): Promise<void> {
  const paths = [
    ...scope === "collector" ? [] : [logFile(runtime, "dashboard")],
    ...scope === "web" ? [] : collectorLogs(runtime, name),
  ];
  if (scope === "all") printLine("=== dashboard web ===");
  await printLogFiles(paths, flags);
}

export async function printLogFiles(paths: string[], { lines, follow }: TailFlags): Promise<void> {
  const tails = paths.map((path) => {
    const tail = new Tail(path);
    const older = readLossyText(olderPart(path), { encoding: "utf-8", keepLineEnds: true }) ?? "";
    write(lastLines(older + tail.read(), lines));
    if (!follow) tail.close();
    return tail;
  });
  while (follow) {
    await sleep(FOLLOW_EVERY_MS);
    for (const tail of tails) write(tail.read());
  }
}
