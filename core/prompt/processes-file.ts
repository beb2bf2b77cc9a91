import { remove, writeFile } from "../../runtime/files/store.ts";
import { homeLayer } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { ProcessStatus } from "../processes/state.ts";

/** Where `dashboard up` keeps the line that the full prompt shows for a checkout's processes. */
export function processesPromptFile(runtime: Runtime, checkout: string): string {
  const homeState = stateFolderPath(runtime, homeLayer(runtime));
  return join(homeState, "processes", `${md5Hex(checkout)}.prompt`);
}

/** `statuses` are all of the checkout's. */
export function showProcesses(runtime: Runtime, checkout: string, statuses: ProcessStatus[]): void {
  const ports = statuses.flatMap(({ port }) => port === null ? [] : `:${port}`);
  const marks = statuses.flatMap(({ name, state, crash }) => {
    if (state === "failed" || state === "unhealthy") return `🚨${name}`;
    return crash ? `💥${name}` : [];
  });
  const line = [...ports, ...marks].join(" ");
  const file = processesPromptFile(runtime, checkout);
  if (line) writeFile(file, `${line}\n`, { volatile: true });
  else remove(file);
}
