// Where `cdr WORD...` goes, and what completes its words.
import { explain } from "../../runtime/errors.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { below, walk } from "../../runtime/files/walk.ts";
import { aliases, resolveNamedPath } from "../../runtime/layers/named-paths.ts";
import { isInside } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { findProjects, projectNames, projectsNamed } from "../projects/find.ts";
import { matchesEveryPattern } from "./patterns.ts";

export interface Destination {
  /** The folder to go to; empty to stay. */
  target: string;
  /** The folders to choose from, when there are several. */
  matches: string[];
}

/** A Tab must answer even in a huge tree. The walk is shallowest first, so near names come. */
const MAX_ENTRIES_TO_COMPLETE = 50_000;

interface Search {
  /** The folder that the first word names, if it names one. */
  named: string | null;
  root: string;
  patterns: string[];
}

function searchOf(runtime: Runtime, words: string[]): Search {
  const named = words.length > 0 ? resolveNamedPath(runtime, words[0]) : null;
  return { named, root: named ?? runtime.cwd, patterns: named ? words.slice(1) : words };
}

function search({ named, root, patterns }: Search, words: string[], all: boolean): Destination {
  const matches = matchesEveryPattern(patterns);
  const found: string[] = [];
  for (const entry of patterns.length > 0 ? walk(root, { all, words }) : []) {
    if (!entry.isFolder || !matches(`./${entry.relative}`)) continue;
    // A folder that may be listed but not entered shows names that nobody can go to.
    const folder = below(root, entry.relative);
    if (isFolder(folder)) found.push(folder);
  }
  if (found.length === 1) return { target: found[0], matches: [] };
  return { target: named ?? "", matches: found.sort() };
}

function projectsCalled(runtime: Runtime, name?: string): string[] {
  return name ? projectsNamed(findProjects(runtime), name).map(({ path }) => path) : [];
}

/** An alias wins. A project's name counts unless the words lead to other folders below this one. */
export function findDestination(runtime: Runtime, words: string[], all = false): Destination {
  const plain = searchOf(runtime, words);
  const projects = plain.named ? [] : projectsCalled(runtime, words[0]);
  const [project] = projects;
  const isOnly = projects.length === 1;
  // The search would find it too, so it is spared.
  const isBelow = isOnly && project !== runtime.cwd && isInside(runtime.cwd, project);
  if (isBelow && words.length === 1) return { target: project, matches: [] };
  const found = search(plain, words, all);
  if (!project || found.target || found.matches.length > 0) return found;
  if (!isOnly) return { target: "", matches: projects };
  return search({ named: project, root: project, patterns: words.slice(1) }, words, all);
}

function folderNames(root: string, patterns: string[]): string[] {
  const matches = matchesEveryPattern(patterns);
  return walk(root, { words: patterns })
    .take(MAX_ENTRIES_TO_COMPLETE)
    .filter((entry) => entry.isFolder && matches(`./${entry.relative}`))
    .map(({ name }) => name)
    .toArray();
}

/** What may follow the words typed so far, sorted. A broken config only costs the names. */
export function nextCdrWords(runtime: Runtime, earlier: string[]): string[] {
  let names: string[];
  try {
    const { named, root, patterns } = searchOf(runtime, earlier);
    const [project] = named ? [] : projectsCalled(runtime, earlier[0]);
    names = [
      ...earlier.length === 0 ? Object.keys(aliases(runtime, "path_aliases")) : [],
      ...earlier.length === 0 ? projectNames(runtime) : [],
      ...project ? folderNames(project, earlier.slice(1)) : [],
      ...folderNames(root, patterns),
    ];
  } catch (error) {
    if (!explain(error)) throw error;
    names = folderNames(runtime.cwd, earlier);
  }
  return [...new Set(names)].sort();
}
