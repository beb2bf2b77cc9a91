// Which projects there are. It reads folders and runs nothing, so `cdr` and completion can use it.
import { loadConfig } from "../../runtime/config/load.ts";
import type { Config } from "../../runtime/config/schema.ts";
import { attempt, UserError } from "../../runtime/errors.ts";
import { exists, isFolder, realPath } from "../../runtime/files/read.ts";
import { below, readEntries } from "../../runtime/files/walk.ts";
import { isBare, worktreesOf } from "../../runtime/git/checkout.ts";
import { aliases } from "../../runtime/layers/named-paths.ts";
import { watchedFolders } from "../../runtime/layers/watched.ts";
import { ancestors, basename, expandHome, isInside, resolve, sep } from "../../runtime/path.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listProcesses } from "../processes/state.ts";

export interface Project {
  /** Its folder's name, after as many of its parents' as it takes to be unique: `acme/api`. */
  name: string;
  /** A real path. */
  path: string;
  watched: boolean;
}

export const DEFAULT_ROOTS = ["src", "code", "work", "projects", "dev", "repos", "git"]
  .map((name) => `~/${name}`);

const MAX_DEPTH = 3;

function isCheckout(folder: string): boolean {
  return exists(below(folder, ".git"));
}

function subfolders(folder: string): string[] {
  return readEntries(folder)
    .filter(({ name, isFile }) => !isFile && !name.startsWith(".") && name !== "node_modules")
    .map(({ name, isSymlink }) => isSymlink ? realPath(below(folder, name)) : below(folder, name));
}

/** A checkout is not searched further, unless it is the root: its submodules are part of it. */
function checkoutsBelow(folder: string, depth: number): string[] {
  const isFound = isCheckout(folder) || (folder.endsWith(".git") && isBare(folder));
  const goesOn = depth < MAX_DEPTH && (!isFound || depth === 0);
  const deeper = goesOn ? subfolders(folder).flatMap((it) => checkoutsBelow(it, depth + 1)) : [];
  return isFound ? [folder, ...deeper] : deeper;
}

function withUniqueNames(paths: string[], levels = 1): [path: string, name: string][] {
  const nameOf = (path: string) => path.split(sep).slice(-levels).join("/");
  return [...Map.groupBy(paths, nameOf)].flatMap(([name, group]) =>
    group.length === 1 ? [[group[0], name]] : withUniqueNames(group, levels + 1)
  );
}

/** Folders as the config spells them, made real. A relative one starts at the home folder. */
export function configuredFolders({ home }: Runtime, folders?: string[] | null): string[] {
  return (folders ?? []).map((folder) => realPath(resolve(home, expandHome(folder, home))));
}

/** The folders in which the user keeps projects, where they exist. */
export function projectRoots(runtime: Runtime, config: Config = loadConfig(runtime)): string[] {
  return [...new Set(configuredFolders(runtime, config.project_roots ?? DEFAULT_ROOTS))].filter(
    isFolder,
  );
}

export function findProjects(runtime: Runtime, config: Config = loadConfig(runtime)): Project[] {
  const folders = (list?: string[] | null) => configuredFolders(runtime, list);
  const added = folders(config.projects_added);
  const hidden = folders(config.projects_hidden);
  const watched = new Set(watchedFolders(runtime.home));
  const found = [
    ...projectRoots(runtime, config).flatMap((root) => checkoutsBelow(root, 0)),
    ...added.flatMap((folder) => isCheckout(folder) ? [folder] : checkoutsBelow(folder, 0)),
    ...folders(Object.values(aliases(runtime, "path_aliases", config))).filter(isCheckout),
    // Wherever something is up, there must be a row that shows it and a view that can stop it.
    ...(attempt(() => listProcesses(runtime)) ?? []).map(({ checkout }) => checkout),
  ];
  const isShown = (path: string) =>
    added.includes(path) || !hidden.some((folder) => isInside(folder, path));
  // Worktrees can be anywhere, but their repository lists them. A bare clone is only that list.
  const checkouts = found.flatMap((path) => [...isBare(path) ? [] : [path], ...worktreesOf(path)]);
  const paths = new Set(checkouts.filter(isShown)).union(watched);
  return withUniqueNames([...paths].sort())
    .map(([path, name]) => ({ name, path, watched: watched.has(path) }));
}

/** The project that holds a folder, given by its real path. */
export function projectOf<P extends Project>(projects: P[], folder: string): P | null {
  const nearest = ancestors(folder).find((path) => projects.some((it) => it.path === path));
  return projects.find(({ path }) => path === nearest) ?? null;
}

/** The project of this name, or else all whose folder has it. */
export function projectsNamed<P extends Project>(projects: P[], name: string): P[] {
  return projects.filter((project) => project.name === name || basename(project.path) === name);
}

/** For completion. */
export function projectNames(runtime: Runtime): string[] {
  return findProjects(runtime).map(({ name }) => name);
}

/** The one project of this name, or null. Fails if there are several. */
export function projectNamed<P extends Project>(projects: P[], name: string): P | null {
  const named = projectsNamed(projects, name);
  if (named.length <= 1) return named[0] ?? null;
  const names = listInWords(named.map((project) => project.name));
  throw new UserError(`Several projects are called "${name}".`, `Choose among ${names}.`);
}
