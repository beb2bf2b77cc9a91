// `worktree list`: the snapshot of one repository's checkouts.
import { processLink } from "../../core/processes/state.ts";
import { branchInWords } from "../../core/projects/words.ts";
import { processesOf, projectJson } from "../../core/snapshot/json.ts";
import { takeSnapshot } from "../../core/snapshot/snapshot.ts";
import { type MergeState, mergeStates } from "../../core/worktrees/merged.ts";
import { listWorktrees, openRepository } from "../../core/worktrees/repository.ts";
import { watchedFolders } from "../../runtime/layers/watched.ts";
import { basename, collapseHome } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { type Format, report } from "../frame/report.ts";
import { Styled } from "../frame/table.ts";
import { changesCell, runningCell } from "../projects/table.ts";

function mergedCell(state?: MergeState): Styled {
  if (state === undefined) return new Styled("dim", "main checkout");
  if (state === "merged") return new Styled("green", "merged");
  return new Styled("dim", state === "new" ? "no commits yet" : "not merged");
}

export async function reportWorktrees(runtime: Runtime, format?: Format): Promise<void> {
  const repository = openRepository(runtime);
  const worktrees = await listWorktrees(repository);
  const paths = [...repository.main ? [repository.main] : [], ...worktrees.map(({ path }) => path)];
  const watched = watchedFolders(runtime.home);
  const among = paths.map((path) => ({
    name: basename(path),
    path,
    watched: watched.includes(path),
  }));
  const [snapshot, states] = await Promise.all([
    takeSnapshot(["projects", "ports", "processes", "watches"], { runtime, among }),
    mergeStates(repository, worktrees),
  ]);
  const rows = paths.flatMap((path) => snapshot.projects.find((it) => it.path === path) ?? []).map(
    (project) => {
      const { path } = project;
      const checks = snapshot.watches[path]?.checks ?? [];
      return {
        ...projectJson(project, snapshot),
        // A folder that is gone cannot say.
        branch: project.branch ?? worktrees.find((it) => it.path === path)?.branch ?? null,
        main: path === repository.main,
        merged: states.get(path) === "merged",
        failing_checks: checks.filter(({ state }) => state === "error").map(({ name }) => name),
      };
    },
  );
  report(rows, format, () => ({
    head: ["Branch", "Changes", "Merged", "Running", "Failing", "Where"],
    rows: rows.map((row) => [
      new Styled(row.path === repository.current ? "bold" : "cyan", branchInWords(row)),
      changesCell(row),
      mergedCell(states.get(row.path)),
      runningCell(row),
      new Styled("red", row.failing_checks.join(", ")),
      processesOf(snapshot.processes, row.path).map(processLink).find(Boolean) ??
        collapseHome(row.path, runtime.home),
    ]),
    empty: "There is none yet. Make one: dashboard worktree add BRANCH",
  }));
}
