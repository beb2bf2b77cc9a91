import { addWorktree } from "../../../core/worktrees/add.ts";
import { mergedWorktrees, removeWorktree } from "../../../core/worktrees/remove.ts";
import { openRepository } from "../../../core/worktrees/repository.ts";
import type { Home } from "../../support/home.ts";

/** The worktrees of the repository at `folder`, with nothing running for them. */
export async function worktreesAt(home: Home, folder: string, stop = (_path: string) => {}) {
  const runtime = await home.runtime(folder);
  const lifecycle = {
    added() {},
    forget() {},
    stop: ({ path }) => Promise.resolve(stop(path)),
  };
  const repository = () => openRepository(runtime);
  return {
    runtime,
    add: (branch: string, from?: string) =>
      addWorktree(runtime, repository(), { branch, from }, lifecycle),
    remove: (word: string, onlyMerged = false) =>
      removeWorktree(runtime, repository(), { word, onlyMerged }, lifecycle),
    merged: () => mergedWorktrees(runtime, repository(), lifecycle),
  };
}

/** Runs a script that must succeed, with an author for git. */
export async function sh(home: Home, cwd: string, script: string): Promise<string> {
  home.write(
    ".gitconfig",
    '[user]\nname = Test\nemail = test@example.test\n[protocol "file"]\nallow = always\n',
  );
  const { code, stdout, stderr } = await home.exec(["sh", "-ec", script], { cwd });
  if (code !== 0) throw new Error(`${script}\n${stderr}`);
  return stdout.trim();
}
