// Which Compose project a folder belongs to. This part is cheap to load.
import {
  findCheckout,
  gitFolderOf,
  isWorktree,
  mainCheckoutOf,
  repositoryNameOf,
} from "../../runtime/git/checkout.ts";
import { basename, relative } from "../../runtime/path.ts";
import type { Env, Runtime } from "../../runtime/types.ts";
import type { Folder } from "../manifests/folder.ts";

/** In Compose's order of preference. */
export const BASE_NAMES = [
  "compose.yaml",
  "compose.yml",
  "docker-compose.yml",
  "docker-compose.yaml",
];
export const DEV_NAME = /^(?:docker-)?compose[.-](?:dev|development|local)\.ya?ml$/;

export function hasComposeFile(runtime: Runtime, folder: Folder): boolean {
  return folder.names.some((name) => BASE_NAMES.includes(name) || DEV_NAME.test(name)) ||
    (!folder.parent && Boolean(runtime.env.COMPOSE_FILE));
}

/**
 * The project of a worktree; none elsewhere, where Compose names it as usual. A worktree shares
 * `name:` and often `.env` with the main checkout, and its folder's name with other repositories'.
 * Git's own name for it stays when the folder is moved. With `gitFolder`, it is the project of
 * the same folder in that worktree.
 */
export function worktreeProjectName(folder: string, gitFolder?: string): string | undefined {
  const checkout = findCheckout(folder);
  if (!checkout) return undefined;
  if (!gitFolder && (!isWorktree(checkout) || mainCheckoutOf(checkout) === checkout)) {
    return undefined;
  }
  const id = basename(gitFolder ?? gitFolderOf(checkout));
  return [repositoryNameOf(checkout), id, relative(checkout, folder)]
    .filter(Boolean).join("--").toLowerCase()
    .replace(/[^a-z\d_-]/gu, (sign) => `_${sign.codePointAt(0)!.toString(36)}`)
    .replace(/^[_-]+/, "");
}

export function composeProjectEnv(folder: string): Env {
  const name = worktreeProjectName(folder);
  return name ? { COMPOSE_PROJECT_NAME: name } : {};
}
