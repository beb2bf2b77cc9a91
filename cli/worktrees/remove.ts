// `worktree remove` and `worktree prune`.
import * as operations from "../../core/control/worktrees.ts";
import type { Removed } from "../../core/worktrees/remove.ts";
import { openRepository } from "../../core/worktrees/repository.ts";
import { explainOrThrow } from "../../runtime/errors.ts";
import { builtInCall } from "../../runtime/hooks/command-files.ts";
import { collapseHome, isInside } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { counted } from "../../runtime/text/words.ts";
import type { Runtime } from "../../runtime/types.ts";
import { performHere } from "../daemon/perform.ts";
import { confirm } from "../frame/input.ts";
import { printable, printJson, printLines, warn } from "../frame/output.ts";

function removedLines(runtime: Runtime, removed: Removed, root: string): string[] {
  const { path, branch, branch_deleted, kept } = removed;
  const place = collapseHome(path, runtime.home);
  const fate = branch_deleted
    ? ` and its branch ${branch}`
    : `. Its branch ${branch} stays: it is not merged`;
  return [
    `Removed ${place}${branch ? fate : ""}.`,
    ...kept.map((file) =>
      `Kept its edited ${file.slice(path.length + 1)}: ${builtInCall(runtime, "versions")} show ${
        quoteForSh(file)
      }`
    ),
    ...isInside(path, runtime.cwd) ? [`You were in it. To leave: cd ${quoteForSh(root)}`] : [],
  ].map(printable);
}

export async function removeOne(runtime: Runtime, word: string, json: boolean): Promise<void> {
  const { root } = openRepository(runtime);
  const removed = await performHere(operations.removeWorktree, { word }, runtime);
  if (json) printJson(removed);
  else printLines(removedLines(runtime, removed, root));
}

export async function prune(runtime: Runtime, { yes, json }: { yes: boolean; json: boolean }) {
  const { root } = openRepository(runtime);
  const merged = await performHere(operations.findPrunable, {}, runtime);
  const offered = merged.filter(({ refusal }) => refusal === null);
  const refused = merged.filter(({ refusal }) => refusal !== null);
  if (offered.length > 0 && !yes) {
    for (const { branch, path } of offered) {
      warn(
        printable(`${branch ?? "A detached HEAD"} is merged: ${collapseHome(path, runtime.home)}`),
      );
    }
    const what = counted(offered.length, "worktree");
    if (Deno.stdin.isTerminal()) yes = confirm(`Remove ${what}?`);
    else warn(`To remove ${what}: ${builtInCall(runtime, "worktree")} prune --yes`);
  }
  const removed: Removed[] = [];
  // The one that we stand in may be among them.
  const inRoot = { ...runtime, cwd: root };
  for (const worktree of yes ? offered : []) {
    try {
      const input = { word: worktree.path, onlyMerged: true };
      removed.push(await performHere(operations.removeWorktree, input, inRoot));
      if (!json) printLines(removedLines(runtime, removed.at(-1)!, root));
    } catch (error) {
      refused.push({ ...worktree, refusal: explainOrThrow(error).split("\n")[0] });
    }
  }
  const waiting = yes ? [] : offered.map(({ path, branch }) => ({ path, branch }));
  if (json) return printJson({ removed, refused, offered: waiting });
  printLines(
    merged.length > 0 ? refused.map((it) => printable(it.refusal!)) : ["No worktree is merged."],
  );
}
