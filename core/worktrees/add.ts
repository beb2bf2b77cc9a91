// Making a worktree, whole or not at all.
import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { exists, lstatOrNull, realPath } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { branchOf, readGitFile } from "../../runtime/git/checkout.ts";
import { isTrusted } from "../../runtime/layers/trust.ts";
import {
  basename,
  dirname,
  expandHome,
  isAbsolute,
  isInside,
  join,
  resolve,
} from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { listInWords } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import {
  buildingSite,
  type Change,
  changeWorktrees,
  type Lifecycle,
  partialFolderFor,
} from "./journal.ts";
import { copyFiles, filesToCopy } from "./local-files.ts";
import {
  CHANGING,
  git,
  gitIn,
  listWorktrees,
  type Repository,
  type Worktree,
} from "./repository.ts";

export interface Added {
  path: string;
  branch: string;
  /** `existing` if the branch had a worktree already, to which nothing was done. */
  source: "new" | "local" | "remote" | "existing";
  /** The files that were copied from the main checkout. */
  copied: string[];
}

interface Start {
  branch: string;
  source: Added["source"];
  /** The end of `git worktree add FOLDER`. */
  args: string[];
  /** Where a branch that we make begins. */
  commit: string | null;
}

const MAX_BRANCH_LENGTH = 200;
const MAX_FOLDER_LENGTH = 60;
/** Of what git forbids, the part that it would read as something else before it could refuse. */
const NO_BRANCH = /^$|^-|^(HEAD|@)$|@\{|\.\.|[\p{Cc} ~^:?*[\\]/u;

async function startCommit({ current, env }: Repository, from?: string): Promise<string> {
  const args = ["rev-parse", "--quiet", "--verify", `${from ?? "HEAD"}^{commit}`];
  const commit = from?.startsWith("-") ? "" : await gitIn(current, args, env).catch(() => "");
  if (commit) return commit.trim();
  throw from === undefined
    ? new UserError("There is no commit to start from.", "Make the first commit, then try again.")
    : new UserError(`There is no commit "${from}".`, "Give --from a branch, a tag or a hash.");
}

/** A local branch, or else a remote's as of the last fetch, or else a new one. */
async function findStart(repository: Repository, name: string, from?: string): Promise<Start> {
  // Asking for the current branch too saves a git.
  const current = `refs/heads/${branchOf(repository.current) ?? "HEAD"}`;
  const patterns = [
    `refs/heads/${name}`,
    `refs/remotes/${name}`,
    `refs/remotes/*/${name}`,
    current,
  ];
  const listed = await git(repository, [
    "for-each-ref",
    "--format=%(refname) %(objectname)",
    ...patterns,
  ]);
  const commits = new Map(listed.split("\n").map((line) => line.split(" ") as [string, string]));
  if (commits.has(patterns[0])) {
    if (from === undefined) return { branch: name, source: "local", args: [name], commit: null };
    throw new UserError(
      `The branch ${name} exists already.`,
      "Leave out --from, or choose another name.",
    );
  }
  const remotes = [...commits.keys()].filter((it) =>
    it.replace(/^refs\/remotes\/[^/]+\//, "") === name
  );
  const remote = [patterns[1], `refs/remotes/origin/${name}`].find((it) => commits.has(it)) ??
    remotes[0];
  if (!remote || from !== undefined) {
    const commit = from === undefined && commits.get(current) ||
      await startCommit(repository, from);
    return { branch: name, source: "new", args: ["-b", name, commit], commit };
  }
  if (remotes.length > 1 && remote === remotes[0] && !remote.startsWith("refs/remotes/origin/")) {
    const choices = listInWords(remotes.map((it) => it.slice("refs/remotes/".length)));
    throw new UserError(`Several remotes have a branch ${name}.`, `Choose among ${choices}.`);
  }
  const branch = remote.replace(/^refs\/remotes\/[^/]+\//, "");
  // `origin/cart` means `cart`, which may be here already.
  const local = branch === name ? null : await findStart(repository, branch).catch(() => null);
  if (local?.source === "local") return local;
  return {
    branch,
    source: "remote",
    args: ["--track", "-b", branch, remote],
    commit: commits.get(remote)!,
  };
}

/** Makes the folder that holds the worktrees. In a checkout, git is told to ignore it. */
function parentFolder(runtime: Runtime, { root, main }: Repository): string {
  const configured = loadConfig(runtime).worktree_root;
  if (!configured) return main ? dirname(main) : exists(join(root, ".git")) ? root : dirname(root);
  const folder = resolve(root, expandHome(configured, runtime.home));
  if (!exists(folder)) {
    Deno.mkdirSync(folder, { recursive: true });
    if (main && isInside(main, folder)) writeFile(join(folder, ".gitignore"), "*\n");
  }
  return realPath(folder);
}

/** `name` in `folder`, with a number after it if that is needed. */
function freePath(folder: string, name: string, taken: string[] = []): string {
  for (let number = 1;; number++) {
    const path = join(folder, number === 1 ? name : `${name}-${number}`);
    if (!lstatOrNull(path) && !taken.includes(path)) return path;
  }
}

function planChange(runtime: Runtime, repository: Repository, start: Start, others: Worktree[]) {
  const { branch, commit } = start;
  const slug = [...branch.replace(/[^\p{L}\p{N}._]+/gu, "-").replace(/^[-.]+|[-.]+$/g, "")]
    .slice(0, MAX_FOLDER_LENGTH).join("") || "branch";
  const parent = parentFolder(runtime, repository);
  // `shop-fix-cart` among other projects, and `fix-cart` within the repository's own folder.
  const name = isInside(repository.root, parent) ? slug : `${repository.name}-${slug}`;
  const path = freePath(parent, name, others.map((it) => it.path));
  // It names the Compose project, so a branch that is added again finds its volumes.
  const id = slug.toLowerCase().replace(/[^\w-]/g, "_");
  const gitFolder = freePath(join(repository.shared, "worktrees"), id);
  return {
    kind: "add",
    path,
    partial: partialFolderFor(path),
    gitFolder,
    branch,
    disposableAt: commit,
  } as const;
}

/** Gives what was built its own names. The journal then tells git of the new path. */
async function moveIntoPlace(repository: Repository, change: Change): Promise<void> {
  const { checkout, gitFolder } = buildingSite(change);
  Deno.renameSync(gitFolder, change.gitFolder);
  const link = join(checkout, ".git");
  const target = join(
    dirname(readGitFile(link)!.replace("gitdir: ", "")),
    basename(change.gitFolder),
  );
  Deno.writeTextFileSync(link, `gitdir: ${target}\n`);
  // Only git can mend links that are relative.
  if (isAbsolute(target)) Deno.renameSync(checkout, change.path);
  else await git(repository, ["worktree", "move", checkout, change.path], CHANGING);
}

/** With its filters switched off, git would write encrypted files, or pointers in place of files. */
async function requireFilters({ home }: Runtime, { main, root }: Repository, config: string) {
  if (!/^\s*\[filter\b/im.test(config) || await isTrusted(home, main ?? root)) return;
  throw new UserError(
    `The git config of ${root} names a filter, which runs only in a trusted checkout.`,
    `To allow it: dashboard trust ${quoteForSh(main ?? root)}`,
  );
}

function reuse({ path, isMissing }: Worktree, branch: string): Added {
  if (!isMissing) return { path, branch, source: "existing", copied: [] };
  throw new UserError(
    `${branch} has a worktree whose folder is gone: ${path}`,
    `Clear it away first: dashboard worktree remove ${quoteForSh(branch)}`,
  );
}

export async function addWorktree(
  runtime: Runtime,
  repository: Repository,
  { branch: name, from }: { branch: string; from?: string },
  lifecycle: Lifecycle,
): Promise<Added> {
  if (NO_BRANCH.test(name) || name.length > MAX_BRANCH_LENGTH) {
    throw new UserError(
      `"${name.slice(0, MAX_BRANCH_LENGTH)}" cannot be the name of a branch.`,
      `Use up to ${MAX_BRANCH_LENGTH} letters, digits, dashes and slashes, as in fix/cart.`,
    );
  }
  const { main, shared, env } = repository;
  const config = readGitFile(join(shared, "config")) ?? "";
  await requireFilters(runtime, repository, config);
  return await changeWorktrees(runtime, repository, lifecycle, async (perform) => {
    const [start, worktrees] = await Promise.all([
      findStart(repository, name, from),
      listWorktrees(repository),
    ]);
    const { branch, source } = start;
    const existing = worktrees.find((it) => it.branch === branch);
    if (existing) return reuse(existing, branch);
    if (main && branchOf(main) === branch) {
      throw new UserError(
        `${branch} is the branch of the main checkout, ${main}.`,
        "Name another branch.",
      );
    }
    const change = planChange(runtime, repository, start, worktrees);
    const { checkout } = buildingSite(change);
    // A partial clone has to fetch the files, and may ask for a password.
    const how = /^\s*promisor\s*=/im.test(config) ? { network: true } : CHANGING;
    const failure = `Cannot add a worktree for ${branch}`;
    let copied: string[] = [];
    await perform(change, async () => {
      const args = ["worktree", "add", "--quiet", checkout, ...start.args];
      const adding = git(repository, args, { ...how, failure });
      // Both walk a whole tree, so they run side by side. Git must be done before any clearing up.
      const listing = main ? filesToCopy(main, env) : [];
      await Promise.allSettled([adding, listing]);
      await adding;
      if (main) copied = copyFiles(main, await listing, checkout);
      await moveIntoPlace(repository, change);
    });
    return { path: change.path, branch, source, copied };
  });
}
