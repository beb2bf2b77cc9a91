// Where a project's processes are declared. Reading these files runs nothing.
import { loadConfig } from "../../runtime/config/load.ts";
import { readUserObject } from "../../runtime/config/user-json.ts";
import { explain, UserError } from "../../runtime/errors.ts";
import { exists, isFile, MAX_TEXT_MB, readBytesOrNull } from "../../runtime/files/read.ts";
import { findCheckout } from "../../runtime/git/checkout.ts";
import { isObject } from "../../runtime/json.ts";
import { ancestors, dirname, isInside, join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { parseProcfile } from "./procfile.ts";
import { configuredSpecs, plainSpec, type ProcessSpec } from "./spec.ts";

export interface Declared {
  folder: string;
  /** `config`, or the name of the file. */
  source: string;
  specs: ProcessSpec[];
}

const LOCK_FILES = {
  "pnpm-lock.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

/** From `folder` up to its checkout's root. With no checkout, up to just below the home folder. */
function foldersAbove(folder: string, home: string): string[] {
  const checkout = findCheckout(folder);
  const belowHome = (path: string) => path !== home && isInside(home, path);
  const inProject = checkout && checkout !== home
    ? (path: string) => isInside(checkout, path)
    : belowHome;
  return [folder, ...ancestors(folder).slice(1).filter(inProject)];
}

function fromConfig(runtime: Runtime, folder: string): ProcessSpec[] {
  // Only this folder's own config counts, or every project would run what an outer layer lists.
  const layers = runtime.layers.filter(({ root }) => dirname(root) === folder);
  const { repositoryConfig: file } = runtime;
  const repositoryConfig = file && dirname(file) === folder ? file : null;
  if (layers.length === 0 && !repositoryConfig) return [];
  const { processes } = loadConfig({ ...runtime, layers, repositoryConfig });
  return processes === undefined || processes === null ? [] : configuredSpecs(processes);
}

function fromProcfile(file: string): ProcessSpec[] {
  const bytes = isFile(file) ? readBytesOrNull(file, MAX_TEXT_MB) : null;
  return bytes ? parseProcfile(bytes, file) : [];
}

function packageManagerOf(folder: string, home: string): string {
  // In a monorepo, the root says which one it is.
  for (const place of foldersAbove(folder, home)) {
    const named = readUserObject(join(place, "package.json")).packageManager;
    const declared = /^(npm|pnpm|yarn|bun)\b/.exec(String(named))?.[1];
    const locked = Object.entries(LOCK_FILES).find(([file]) => exists(join(place, file)))?.[1];
    if (declared ?? locked) return declared ?? locked!;
  }
  return "npm";
}

function hasDev(file: string, key: string): boolean {
  const scripts = readUserObject(file)[key];
  return isObject(scripts) && Boolean(scripts.dev);
}

async function declaredIn(runtime: Runtime, folder: string): Promise<Declared | null> {
  const at = (name: string) => join(folder, name);
  const denoTask = (name: string) =>
    hasDev(at(name), "tasks") ? [plainSpec("dev", "deno task dev")] : [];
  const readers: Record<string, (name: string) => ProcessSpec[]> = {
    config: () => fromConfig(runtime, folder),
    "Procfile.dev": (name) => fromProcfile(at(name)),
    Procfile: (name) => fromProcfile(at(name)),
    "package.json": (name) => {
      if (!hasDev(at(name), "scripts")) return [];
      return [plainSpec("dev", `${packageManagerOf(folder, runtime.home)} run dev`)];
    },
    "deno.json": denoTask,
    "deno.jsonc": denoTask,
  };
  for (const [source, read] of Object.entries(readers)) {
    const specs = await read(source);
    if (specs.length > 0) return { folder, source, specs: specs.map((it) => ({ ...it, source })) };
  }
  return null;
}

/** The processes of the checkout's root; if it has none, those of the nearest folder that does. */
export async function findDeclared(runtime: Runtime): Promise<Declared | null> {
  const folders = foldersAbove(runtime.cwd, runtime.home);
  const root = folders.at(-1)!;
  for (const folder of exists(join(root, ".git")) ? [root, ...folders.slice(0, -1)] : folders) {
    const declared = await declaredIn(runtime, folder);
    if (declared) return declared;
  }
  return null;
}

/** For what must go on working while the project's files are broken. */
export function findDeclaredIfReadable(runtime: Runtime): Promise<Declared | null> {
  return findDeclared(runtime).catch((error) => explain(error) ? null : Promise.reject(error));
}

export async function requireDeclared(runtime: Runtime): Promise<Declared> {
  const declared = await findDeclared(runtime);
  if (declared) return declared;
  throw new UserError(
    'There is nothing to start here: no "processes" in the config, no Procfile and no dev script.',
    "Write a Procfile such as:\n  web: python3 -m http.server $PORT\n  worker: ./worker.sh",
  );
}
