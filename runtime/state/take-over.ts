// Moves what earlier.ts finds. All is copied before anything is removed, so it can be cut short.
import { attempt } from "../errors.ts";
import { withLock } from "../files/locks.ts";
import { mergeFolder } from "../files/merge.ts";
import { exists, listFolder, lstatOrNull } from "../files/read.ts";
import { remove, writeFile } from "../files/store.ts";
import { userStateFolder } from "../layers/home.ts";
import { basename, dirname, join } from "../path.ts";
import type { Runtime } from "../types.ts";
import { earlierLastingFolders, earlierTempFolders, TAKEN_OVER_FILE } from "./earlier.ts";
import { isServing } from "./folders.ts";
import { ensureStateRoot } from "./roots.ts";

/** These mean nothing without the process or the shell that they were written for. */
const PASSING = ["prompt", "ports.json", "web.pid", "web.json", "indicator-owners.json"];
/** Where 5.1 kept a folder while it replaced it by a link. */
const MOVING = ".moving";

function takeOverLayer(from: string, to: string): void {
  for (const name of PASSING) remove(join(from, name));
  for (const name of listFolder(from)) {
    const path = join(from, name);
    if (!lstatOrNull(path)?.isSymlink) continue;
    // 5.1 linked results to a lasting folder, which is usually the one that we use now.
    const target = attempt(() => Deno.realPathSync(path));
    const isInPlace = target === attempt(() => Deno.realPathSync(join(to, name)));
    if (target && !isInPlace) mergeFolder(target, join(to, name));
    Deno.removeSync(path);
  }
  if (exists(join(from, MOVING))) mergeFolder(join(from, MOVING), to);
  remove(join(from, MOVING));
  mergeFolder(from, to);
  remove(from);
}

export function takeOverState(runtime: Runtime): void {
  const root = ensureStateRoot(runtime);
  withLock(root, () => {
    for (const folder of earlierLastingFolders(runtime)) {
      mergeFolder(folder, userStateFolder(runtime.callerEnv));
      writeFile(join(folder, TAKEN_OVER_FILE), `${userStateFolder(runtime.callerEnv)}\n`);
    }
    for (const folder of earlierTempFolders(runtime).filter((it) => !isServing(it))) {
      takeOverLayer(folder, join(root, basename(folder)));
      // It stays for as long as it holds another home's.
      attempt(() => Deno.removeSync(dirname(folder)));
    }
  });
}
