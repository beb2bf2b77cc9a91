// Follows a project's folder while it has processes, since it may be renamed or removed under them.
import { attempt } from "../../runtime/errors.ts";
import { exists, isFolder, listFolder, lstatOrNull } from "../../runtime/files/read.ts";
import { isWorktree, sharedGitFolderOf, worktreesOf } from "../../runtime/git/checkout.ts";
import { ancestors, dirname, join, relative } from "../../runtime/path.ts";
import { checkoutOf } from "../../runtime/state/checkouts.ts";
import type { Env } from "../../runtime/types.ts";
import { processFolders } from "../ports/query.ts";

const TRASH = /[\\/](?:\.Trash(?:es|-\d+)?|Trash[\\/]files|\.git)[\\/]/;

export class FollowedFolder {
  /** Stays the same folder whatever its name. Windows gives none, nor renames a folder in use. */
  private readonly handle?: Deno.FsFile;
  /** For a worktree: the way from its root to this folder, and its repository. */
  private readonly worktree?: { below: string; gitFolder: string };

  constructor(public path: string) {
    this.handle = attempt(() => Deno.openSync(path));
    const checkout = checkoutOf(path);
    if (!isWorktree(checkout)) return;
    this.worktree = { below: relative(checkout, path), gitFolder: sharedGitFolderOf(checkout) };
  }

  get isInPlace(): boolean {
    if (!this.isAt(this.path)) return false;
    // A server that goes on writing can keep the folder of a removed worktree in being.
    const root = this.worktree && join(this.path, relative(join("/", this.worktree.below), "/"));
    return !root || exists(join(root, ".git"));
  }

  /** Its new path; null if it is gone. `pids` are processes that were started in it. */
  async findElsewhere(pids: number[], env: Env): Promise<string | null> {
    const parent = dirname(this.path);
    const { below = "", gitFolder } = this.worktree ?? {};
    const candidates = [
      ...[...(await processFolders(pids, env)).values()].filter(Boolean).flatMap(ancestors),
      ...(attempt(() => listFolder(parent)) ?? []).map((name) => join(parent, name)),
      ...gitFolder ? worktreesOf(gitFolder).map((root) => join(root, below)) : [],
    ];
    return candidates.find((it) => it !== this.path && !TRASH.test(it) && this.isAt(it)) ?? null;
  }

  close(): void {
    attempt(() => this.handle?.close());
  }

  private isAt(path: string): boolean {
    const own = attempt(() => this.handle?.statSync());
    if (!own) return path === this.path && isFolder(path);
    const there = attempt(() => lstatOrNull(path));
    // A disk that does not answer for a moment has not removed the folder.
    if (there === undefined) return path === this.path;
    return there?.ino === own.ino && there.dev === own.dev;
  }
}
