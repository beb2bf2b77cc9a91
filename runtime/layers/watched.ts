// The projects whose collectors the home service runs.
import { attempt } from "../errors.ts";
import { exists } from "../files/read.ts";
import { readStoredJson } from "../files/store.ts";
import { isObject } from "../json.ts";
import { ancestors, join } from "../path.ts";
import { md5Hex } from "../text/hash.ts";
import type { Chain, Layer } from "../types.ts";
import { layerIn } from "./home.ts";
import { foldersIn } from "./trust.ts";

/** Always in the home layer, so that no project can have itself watched. */
export function watchFile(home: string): string {
  return join(layerIn(home), "config", "watched.json");
}

export function watchedFolders(home: string): string[] {
  const stored = attempt(() => readStoredJson(watchFile(home)));
  return isObject(stored) ? foldersIn(stored) : [];
}

/** The watched project around `folder`. A checkout inside it is a project of its own. */
export function watchedProjectAt(home: string, folder: string): string | undefined {
  const watched = watchedFolders(home);
  if (watched.length === 0) return undefined;
  const isProject = (path: string) => watched.includes(path) || exists(join(path, ".git"));
  const nearest = ancestors(folder).find(isProject);
  return watched.find((path) => path === nearest);
}

/**
 * Stands in for a layer where a watched project's results are stored. It has no config, and is in
 * the home layer, so that watching writes nothing into the project.
 */
export function resultsLayer(home: string, project: string): Layer {
  return { root: join(layerIn(home), "projects", md5Hex(project)), approved: true };
}

/** The layers whose state is read here. Writes go to the last one. */
export function stateLayers({ home, layers, watchedProject }: Chain): Layer[] {
  const results = watchedProject && resultsLayer(home, watchedProject);
  return results && !layers.some(({ root }) => root === results.root)
    ? [results, ...layers]
    : layers;
}
