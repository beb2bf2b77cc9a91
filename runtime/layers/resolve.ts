// The one layer resolver: which layers and env files apply in a folder.
import { exists, isFile, isFolder, realPath } from "../files/read.ts";
import {
  findGitRoot,
  isBare,
  isWorktree,
  parentCheckoutOf,
  repositoryOf,
} from "../git/checkout.ts";
import { ancestors, isInside, join } from "../path.ts";
import type { Chain, Env } from "../types.ts";
import { homeFolder, layerIn, REPOSITORY_CONFIG_NAME } from "./home.ts";
import { trustChecker } from "./trust.ts";
import { watchedProjectAt } from "./watched.ts";

export const ENV_FILE_NAMES = [".env", ".env.pl"];

/** The env files of one folder in loading order. A folder or pipe of that name is no env file. */
export function envFilesIn(folder: string): string[] {
  return ENV_FILE_NAMES.map((name) => join(folder, name)).filter(isFile);
}

/** The checkout of the same repository that a worktree lies in, as coding agents make them. */
function checkoutAround(gitRoot: string | null): string | undefined {
  if (gitRoot === null || !isWorktree(gitRoot)) return undefined;
  const repository = repositoryOf(gitRoot);
  return ancestors(gitRoot).slice(1).findLast((folder) =>
    exists(join(folder, ".git")) && !isBare(folder) && repositoryOf(folder) === repository
  );
}

/** The folders from the top (home, else the git root) down to the current one. */
export function chainFolders(place: Pick<Chain, "home" | "cwd" | "gitRoot">): string[] {
  const top = isInside(place.home, place.cwd) ? place.home : place.gitRoot;
  if (top === null) return [];
  const outer = checkoutAround(place.gitRoot);
  // A nested worktree gets what it would get beside that checkout.
  const isOuters = (folder: string) =>
    outer && folder !== place.home && isInside(outer, folder) && !isInside(place.gitRoot!, folder);
  return ancestors(place.cwd).filter((it) => isInside(top, it) && !isOuters(it)).reverse();
}

/**
 * The first of these that exists is the repository's config. Git leaves what it does not track out
 * of a worktree, which therefore reads the main checkout's where it has none of its own.
 */
export function repositoryConfigFiles({ home, gitRoot }: Chain): string[] {
  if (gitRoot === null) return [];
  const own = join(gitRoot, REPOSITORY_CONFIG_NAME);
  const main = parentCheckoutOf(gitRoot);
  if (main === null) return [own];
  const layerConfig = (checkout: string) => join(layerIn(checkout), "config", "config.json");
  const lacksLayer = main !== home && !isFile(layerConfig(gitRoot));
  return [own, join(main, REPOSITORY_CONFIG_NAME), ...lacksLayer ? [layerConfig(main)] : []];
}

export async function resolveChain(folder: string, callerEnv: Env): Promise<Chain> {
  const home = homeFolder(callerEnv);
  const cwd = realPath(folder);
  const chain: Chain = {
    home,
    cwd,
    gitRoot: findGitRoot(cwd),
    layers: [{ root: layerIn(home), approved: true }],
    envFiles: [],
    repositoryConfig: null,
    leftOut: [],
    watchedProject: watchedProjectAt(home, cwd),
  };
  const checkTrust = trustChecker(home, callerEnv);
  async function admit(path: string, use: (approved: boolean) => void): Promise<void> {
    const trust = await checkTrust(path);
    if (trust.usable) use(trust.approved);
    else chain.leftOut.push({ path, checkout: trust.checkout });
  }

  const layerRoots = [layerIn(home)];
  for (const folder of chainFolders(chain)) {
    // Running inside a layer must not load that layer's files twice.
    const plainFiles = layerRoots.includes(folder) ? [] : envFilesIn(folder);
    for (const path of plainFiles) {
      await admit(path, (approved) => chain.envFiles.push({ path, approved }));
    }
    const root = layerIn(folder);
    if (folder === home || !isFolder(root)) continue;
    if (layerRoots.some((known) => realPath(known) === realPath(root))) continue;
    layerRoots.push(root);
    await admit(root, (approved) => chain.layers.push({ root, approved }));
  }
  for (const { root, approved } of chain.layers) {
    chain.envFiles.push(...envFilesIn(root).map((path) => ({ path, approved })));
  }
  const repositoryConfig = repositoryConfigFiles(chain).find(isFile);
  if (repositoryConfig) {
    await admit(repositoryConfig, () => chain.repositoryConfig = repositoryConfig);
  }
  return chain;
}
