// The names by which users refer to folders: the built-in roots and their own aliases.
import { loadConfig } from "../config/load.ts";
import type { Config } from "../config/schema.ts";
import { ownValue } from "../json.ts";
import { expandHome, isAbsolute, join } from "../path.ts";
import { stateFolderPath } from "../state/folders.ts";
import type { Runtime } from "../types.ts";
import { layerIn } from "./home.ts";
import { deepestLayer, homeLayer, writableConfigPath, writablePagePath } from "./locations.ts";

/** The built-in entries of `dashboard paths`. */
export function builtInRoots(runtime: Runtime): Record<string, string | null> {
  const deepest = deepestLayer(runtime);
  const state = stateFolderPath(runtime);
  const projectLayer = runtime.gitRoot && layerIn(runtime.gitRoot);
  return {
    home: runtime.home,
    home_runtime_root: homeLayer(runtime),
    runtime_root: deepest,
    current_project_root: runtime.gitRoot,
    project_runtime_root: runtime.layers.find(({ root }) => root === projectLayer)?.root ?? null,
    config_root: writableConfigPath(runtime),
    cli_root: join(deepest, "cli"),
    cache_root: join(deepest, "cache"),
    logs_root: join(deepest, "logs"),
    dashboards_root: writablePagePath(runtime),
    bookmarks_root: writablePagePath(runtime),
    state_root: state,
    collectors_root: join(state, "collectors"),
    indicators_root: join(state, "indicators"),
  };
}

/** The user's aliases of one kind, with a leading `~` or `$HOME` expanded. */
export function aliases(
  runtime: Runtime,
  key: "path_aliases" | "file_aliases",
  config = loadConfig(runtime),
) {
  const stored = Object.entries(config[key] ?? {});
  return Object.fromEntries(stored.map(([name, path]) => [name, expandHome(path, runtime.home)]));
}

/** An absolute path, `~/x`, an alias, or a built-in root with or without its `_root`. */
export function resolveNamedPath(runtime: Runtime, name: string, config?: Config): string | null {
  const expanded = expandHome(name, runtime.home);
  if (isAbsolute(expanded)) return expanded;
  const roots = builtInRoots(runtime);
  return ownValue(aliases(runtime, "path_aliases", config), name) ??
    ownValue(roots, name) ??
    ownValue(roots, `${name}_root`) ??
    null;
}
