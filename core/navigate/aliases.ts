// Adding and removing the aliases of folders and files, in the deepest layer's config.
import { editJsonFile } from "../../runtime/config/edit-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { exists, realPath } from "../../runtime/files/read.ts";
import { isObject } from "../../runtime/json.ts";
import { userPath, writableConfigFile } from "../../runtime/layers/locations.ts";
import { aliases } from "../../runtime/layers/named-paths.ts";
import { basename, expandHome, isAbsolute, isInside } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";

export type AliasKey = Parameters<typeof aliases>[1];

/** A path in the home is stored from `$HOME`, so that the config suits another machine too. */
function portable(runtime: Runtime, path: string): string {
  const spellings = [runtime.home, runtime.callerEnv.HOME ?? runtime.home];
  const home = spellings.find((folder) => basename(folder) && isInside(folder, path));
  return home ? `$HOME${path.slice(home.replace(/[\\/]$/, "").length)}` : path;
}

function checkName(runtime: Runtime, name: string): void {
  if (name.trim() && name !== "." && !isAbsolute(expandHome(name, runtime.home))) return;
  throw new UserError(
    `Cannot use "${name}" as the name of an alias.`,
    "Give a plain name first, and then the path.",
  );
}

/** Stores an alias, replacing one of that name, and returns the absolute path that it names. */
export function addAlias(runtime: Runtime, key: AliasKey, name: string, target: string): string {
  checkName(runtime, name);
  if (target === "") throw new UserError(`The path for "${name}" is empty.`, "Give a path.");
  const path = userPath(runtime, target);
  const stored = portable(runtime, path);
  editJsonFile(runtime, writableConfigFile(runtime), (config) => [
    isObject(config[key]) ? [[key, name], stored] : [[key], { [name]: stored }],
  ]);
  return path;
}

/** Tells whether the deepest layer had the alias. */
export function removeAlias(runtime: Runtime, key: AliasKey, name: string): boolean {
  const file = writableConfigFile(runtime);
  return exists(file) && editJsonFile(runtime, file, () => [[[key, name], undefined]]);
}

/** An alias of the current folder, by preference the one that has the folder's own name. */
export function currentFolderAlias(runtime: Runtime): string | null {
  const names = Object.entries(aliases(runtime, "path_aliases"))
    .filter(([, path]) => realPath(path) === runtime.cwd)
    .map(([name]) => name);
  return names.find((name) => name === basename(runtime.cwd)) ?? names[0] ?? null;
}
