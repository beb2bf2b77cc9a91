// The commands and hooks in `cli` folders, whether those are layers' or a skill's.
import { isExecutable, isFolder, listFolder } from "../files/read.ts";
import { inEveryLayer } from "../layers/locations.ts";
import { extname, isPlainName, join } from "../path.ts";
import { SCRIPT_EXTENSIONS } from "../programs/script.ts";
import type { Runtime } from "../types.ts";

/** The layers' `cli` folders whose code may run, from home down. */
export function cliFolders({ layers, passive }: Runtime): string[] {
  return layers.filter((layer) => layer.approved || !passive).map(({ root }) => join(root, "cli"));
}

/** A built-in command runs the hooks of home and of trusted folders, and holds the others back. */
export function builtInHooks({ layers }: Runtime, name: string) {
  const hooksOf = (isApproved: boolean) => {
    const chosen = layers.filter(({ approved }) => approved === isApproved);
    return findHookFiles(chosen.map(({ root }) => join(root, "cli")), name);
  };
  return { files: hooksOf(true), withheld: hooksOf(false) };
}

export function withoutScriptExtension(name: string): string {
  const extension = extname(name);
  return SCRIPT_EXTENSIONS.includes(extension) ? name.slice(0, -extension.length) : name;
}

function runnable(base: string): string | undefined {
  return ["", ...SCRIPT_EXTENSIONS].map((extension) => base + extension).find(isExecutable);
}

/** The file that runs for `name`: `NAME`, `NAME.EXT` or `NAME/run`, from the deepest folder. */
export function findCommandFile(folders: string[], name: string): string | null {
  if (!isPlainName(name)) return null;
  for (const folder of folders.toReversed()) {
    const base = join(folder, name);
    const file = runnable(base) ?? (isFolder(base) ? runnable(join(base, "run")) : undefined);
    if (file) return file;
  }
  return null;
}

/** How to call a built-in command that a user's own may have replaced here, for a hint. */
export function builtInCall(runtime: Runtime, word: string): string {
  const isReplaced = findCommandFile(inEveryLayer(runtime, "cli"), word) !== null;
  return isReplaced ? `dashboard builtin ${word}` : `dashboard ${word}`;
}

/** The names that `findCommandFile` finds, sorted. */
export function commandNames(folders: string[]): string[] {
  const names = new Set(folders.flatMap(listFolder).map(withoutScriptExtension));
  const isCommand = (name: string) => !name.endsWith(".d") && findCommandFile(folders, name);
  return [...names].filter(isCommand).sort();
}

/** The hooks of `name` in running order: each folder's `NAME/`, or else its `NAME.d/`. */
export function findHookFiles(folders: string[], name: string): string[] {
  if (!isPlainName(name)) return [];
  return folders.flatMap((folder) => {
    const hookFolder = [join(folder, name), join(folder, `${name}.d`)].find(isFolder);
    if (!hookFolder) return [];
    return listFolder(hookFolder)
      .filter((file) => withoutScriptExtension(file) !== "run")
      .map((file) => join(hookFolder, file))
      .filter(isExecutable);
  });
}
