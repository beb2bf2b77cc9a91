import { homeLayer } from "../../runtime/layers/locations.ts";
import { stateFolderPath } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { sendRequestTo } from "../daemon/client.ts";

/** The loops that the home service runs for the watched project that one stands in. */
export async function watchedProjectLoops(runtime: Runtime) {
  if (!runtime.watchedProject) return [];
  const response = await sendRequestTo(stateFolderPath(runtime, homeLayer(runtime)), {});
  return response?.projectLoops?.filter(({ project }) => project === runtime.watchedProject) ?? [];
}
