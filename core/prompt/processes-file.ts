import { homeLayer } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";

/** Where `dashboard up` keeps the line that the full prompt shows for a checkout's processes. */
export function processesPromptFile(runtime: Runtime, checkout: string): string {
  const homeState = stateFolderPath(runtime, homeLayer(runtime));
  return join(homeState, "processes", `${md5Hex(checkout)}.prompt`);
}
