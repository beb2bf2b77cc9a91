// A writer that is killed before its rename leaves a partial file beside the real one.
import { listFolder } from "../../runtime/files/read.ts";
import { PARTIAL_PREFIX } from "../../runtime/files/store.ts";
import { below, walk } from "../../runtime/files/walk.ts";
import { userStateFolder } from "../../runtime/layers/home.ts";
import { configFolders, inEveryLayer, pageFolders } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { stateFolders } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";

/** Skills and installed modules are left out: they can be huge, and are not ours to tidy. */
export function partialFiles(runtime: Runtime): string[] {
  const isPartial = (name: string) => name.startsWith(PARTIAL_PREFIX);
  const trees = [
    ...configFolders(runtime),
    ...pageFolders(runtime),
    ...inEveryLayer(runtime, "logs"),
    ...stateFolders(runtime),
    userStateFolder(runtime.callerEnv),
  ];
  const inTrees = trees.flatMap((root) =>
    walk(root)
      .filter(({ name, isFolder }) => !isFolder && isPartial(name))
      .map(({ relative }) => below(root, relative))
      .toArray()
  );
  const inLayers = inEveryLayer(runtime).flatMap((root) =>
    listFolder(root).filter(isPartial).map((name) => join(root, name))
  );
  return [...inLayers, ...inTrees];
}
