// Finds the state of releases 5.0 and 5.1. They kept it in the caller's temp folder, and 5.1 part
// of it under the caller's XDG_STATE_HOME, so each caller may know of some that no other does.
import { attempt } from "../errors.ts";
import { exists, listFolder } from "../files/read.ts";
import {
  possibleStateFolders,
  STATE_FORMAT_FILE,
  tempFolder,
  userName,
  userStateFolder,
} from "../layers/home.ts";
import { ancestors, basename, isInside, join } from "../path.ts";
import type { Runtime } from "../types.ts";
import { isServing } from "./folders.ts";
import { checkPrivate, layerOfStateFolder, stateFolderPath } from "./roots.ts";

/** Left in a folder whose content has been copied. */
export const TAKEN_OVER_FILE = "taken-over";

/** One folder for each layer. A run with another HOME shares the temp folder, and keeps its own. */
export function earlierTempFolders(runtime: Runtime): string[] {
  const { env, home, layers } = runtime;
  return [...new Set([tempFolder(env), "/tmp"])].flatMap((temp) => {
    const root = join(temp, userName(env), "developer-dashboard", "state");
    if (!exists(root) || !attempt(() => ancestors(root).slice(0, 3).every(checkPrivate))) return [];
    const ofChain = layers.map(({ root }) => basename(stateFolderPath(runtime, root)));
    return listFolder(root).filter((name) => {
      const layer = layerOfStateFolder(join(root, name));
      return ofChain.includes(name) || (layer !== null && isInside(home, layer));
    }).map((name) => join(root, name));
  });
}

export function earlierLastingFolders({ callerEnv }: Runtime): string[] {
  const isDone = (folder: string) =>
    [STATE_FORMAT_FILE, TAKEN_OVER_FILE].some((name) => exists(join(folder, name)));
  return possibleStateFolders(callerEnv)
    .filter((folder) => folder !== userStateFolder(callerEnv) && exists(folder) && !isDone(folder));
}

/** A prompt stops no service, so it leaves that release's state to the next command. */
export async function takeOverIfAny(runtime: Runtime): Promise<void> {
  if (runtime.env.DEVELOPER_DASHBOARD_STATE_ROOT) return;
  const inTemp = earlierTempFolders(runtime);
  if (inTemp.length === 0 && earlierLastingFolders(runtime).length === 0) return;
  if (Deno.permissions.querySync({ name: "write" }).state !== "granted") return;
  if (!inTemp.some(isServing)) {
    const { takeOverState } = await import("./take-over.ts");
    // What cannot be written now stays where it is, for a later command.
    attempt(() => takeOverState(runtime));
  } else if (!runtime.passive) {
    const { startDetached } = await import("../executable/detached.ts");
    await startDetached("take-over", runtime, runtime, "inherit");
  }
}
