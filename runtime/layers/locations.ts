// Where things are in the layers. Lists run from home down; lookups go deepest first.
import { exists } from "../files/read.ts";
import { expandHome, join, resolve } from "../path.ts";
import type { Runtime } from "../types.ts";

export function homeLayer(runtime: Runtime): string {
  return runtime.layers[0].root;
}

/** The layer that takes every write. */
export function deepestLayer(runtime: Runtime): string {
  return runtime.layers[runtime.layers.length - 1].root;
}

/** Whether state and the service here are the home layer's, and not those of a project's layer. */
export function isHomeRuntime(runtime: Runtime): boolean {
  return deepestLayer(runtime) === homeLayer(runtime);
}

/** What applies everywhere: the runtime without a project's layers and config. */
export function withHomeLayerOnly(runtime: Runtime): Runtime {
  return { ...runtime, layers: runtime.layers.slice(0, 1), repositoryConfig: null };
}

/** The same relative path in every layer, whether it exists there or not. */
export function inEveryLayer(runtime: Runtime, ...segments: string[]): string[] {
  return runtime.layers.map((layer) => join(layer.root, ...segments));
}

/** The deepest of `paths` that passes `test`. */
export function deepestOf(paths: string[], test: (path: string) => boolean = exists) {
  return paths.findLast((path) => test(path)) ?? null;
}

/** A path as a user writes it in config or on the command line, made absolute. */
export function userPath(runtime: Runtime, path: string): string {
  return resolve(runtime.cwd, expandHome(path, runtime.home));
}

function replaceable(runtime: Runtime, variable: string, name: string): string[] {
  const replacement = runtime.env[variable];
  return replacement ? [userPath(runtime, replacement)] : inEveryLayer(runtime, name);
}

export function configFolders(runtime: Runtime): string[] {
  return replaceable(runtime, "DEVELOPER_DASHBOARD_CONFIGS", "config");
}

export function pageFolders(runtime: Runtime): string[] {
  return replaceable(runtime, "DEVELOPER_DASHBOARD_BOOKMARKS", "dashboards");
}

/** A path in the config folder that takes writes. */
export function writableConfigPath(runtime: Runtime, ...segments: string[]): string {
  return join(configFolders(runtime).at(-1)!, ...segments);
}

/** A path in the page folder that takes writes. */
export function writablePagePath(runtime: Runtime, ...segments: string[]): string {
  return join(pageFolders(runtime).at(-1)!, ...segments);
}

export function writableConfigFile(runtime: Runtime): string {
  return writableConfigPath(runtime, "config.json");
}

export function logFile(runtime: Runtime, name: "prompt" | "auth") {
  return join(deepestLayer(runtime), "logs", `${name}.log`);
}
