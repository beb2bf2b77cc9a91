// Results and indicators must survive a reboot, while scripts expect them under the temp folder.
// So they live under $XDG_STATE_HOME, and each layer's state folder links to them. Locks, sockets
// and process ids stay in the temp folder: they mean nothing after a reboot, or on another machine
// that shares the home folder.
import { attempt } from "../errors.ts";
import { withLock } from "../files/locks.ts";
import { mergeFolder } from "../files/merge.ts";
import { exists, listFolder, lstatOrNull } from "../files/read.ts";
import { ensureFolder, remove } from "../files/store.ts";
import { userStateFolder } from "../layers/home.ts";
import { deepestLayer } from "../layers/locations.ts";
import { basename, isInside, join } from "../path.ts";
import type { Runtime } from "../types.ts";
import {
  ensureStateRoot,
  labelStateFolder,
  layerOfStateFolder,
  stateFolderPath,
  stateRootPath,
} from "./roots.ts";

/** The folders of a layer's state that survive a reboot. */
const LASTING_FOLDERS = ["collectors", "indicators"];
/** Holds a real folder from when its link replaces it until its last changes have been copied. */
const MOVING = ".moving";

export function lastingRootPath(runtime: Runtime): string {
  return join(userStateFolder(runtime.callerEnv), "layers");
}

export function lastingFolderPath(runtime: Runtime, layerRoot = deepestLayer(runtime)): string {
  return join(lastingRootPath(runtime), basename(stateFolderPath(runtime, layerRoot)));
}

function isWorkingLink(path: string): boolean {
  return Boolean(lstatOrNull(path)?.isSymlink) && exists(path);
}

/** Whether there is nothing to do. A layer with no state needs no links, unless it is `wanted`. */
function isLinked(runtime: Runtime, layerRoot: string, wanted: boolean): boolean {
  const state = stateFolderPath(runtime, layerRoot);
  const links = LASTING_FOLDERS.map((name) => join(state, name));
  if (exists(join(state, MOVING))) return false;
  if (links.every(isWorkingLink)) return true;
  return !wanted && !links.some(lstatOrNull) && !exists(lastingFolderPath(runtime, layerRoot));
}

function finishMove(state: string, lasting: string): void {
  mergeFolder(join(state, MOVING), lasting);
  remove(join(state, MOVING));
}

/** A real folder is copied before it is touched, so a kill or a full disk loses nothing. */
function linkLayer(runtime: Runtime, layerRoot: string): void {
  const lasting = labelStateFolder(lastingFolderPath(runtime, layerRoot), layerRoot);
  const state = ensureFolder(stateFolderPath(runtime, layerRoot));
  finishMove(state, lasting);
  for (const name of LASTING_FOLDERS) {
    const [link, target] = [join(state, name), ensureFolder(join(lasting, name))];
    if (isWorkingLink(link)) continue;
    if (lstatOrNull(link)?.isDirectory) {
      mergeFolder(link, target);
      Deno.renameSync(link, join(ensureFolder(join(state, MOVING)), name));
    } else remove(link);
    // On Windows a junction needs no privilege. Other systems ignore the type.
    Deno.symlinkSync(target, link, { type: "junction" });
  }
  finishMove(state, lasting);
  labelStateFolder(state, layerRoot);
}

function layersIn(root: string): string[] {
  return listFolder(root).flatMap((name) => layerOfStateFolder(join(root, name)) ?? []);
}

/** The projects that no command may visit before the next reboot, or before their scripts run. */
function otherLayers(runtime: Runtime): string[] {
  // A run with another HOME shares the temp folder, and must not take this user's state with it.
  const inTemp = layersIn(stateRootPath(runtime)).filter((root) => isInside(runtime.home, root));
  return [...inTemp, ...layersIn(lastingRootPath(runtime))].filter(exists);
}

/**
 * Makes the links that are missing, and takes over real folders that stand in their place: those
 * of an earlier release, or of a script that ran first after a reboot. `create` gives the deepest
 * layer its folders even if it has no state yet. Where the lasting folder cannot be written, state
 * stays in the temp folder until it can.
 */
export function linkLastingState(runtime: Runtime, { create = false } = {}): void {
  if (runtime.env.DEVELOPER_DASHBOARD_STATE_ROOT) return;
  const needsLinks = (root: string) =>
    !isLinked(runtime, root, create && root === deepestLayer(runtime));
  attempt(() => {
    const layers = runtime.layers.map(({ root }) => root);
    if (!layers.some(needsLinks)) return;
    // Making the lasting folder would bring back a home that has been deleted.
    if (!exists(runtime.home)) return;
    if (Deno.permissions.querySync({ name: "write" }).state !== "granted") return;
    ensureFolder(lastingRootPath(runtime));
    withLock(ensureStateRoot(runtime), () => {
      for (const root of new Set([...layers, ...otherLayers(runtime)])) {
        if (needsLinks(root)) attempt(() => linkLayer(runtime, root));
      }
    });
  });
}

/** False if results are in the temp folder, since `linkLastingState` could not move them. */
export function isLasting(runtime: Runtime): boolean {
  if (runtime.env.DEVELOPER_DASHBOARD_STATE_ROOT) return true;
  const state = stateFolderPath(runtime);
  return !LASTING_FOLDERS.some((name) => lstatOrNull(join(state, name))?.isDirectory);
}
