// A repository's checkouts, in the view of any of them.
import { addWorktree } from "../../core/control/worktrees.ts";
import { projectUrl } from "../../core/projects/addresses.ts";
import { branchInWords } from "../../core/projects/words.ts";
import type { ProjectState } from "../../core/snapshot/git.ts";
import { findTarget, type MergeState, mergeStateOf } from "../../core/worktrees/merged.ts";
import {
  listWorktrees,
  openRepository,
  type Repository,
  type Worktree,
} from "../../core/worktrees/repository.ts";
import { Cache } from "../../runtime/cache.ts";
import { basename, collapseHome } from "../../runtime/path.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import { OVERVIEW } from "../layout/built-in-views.ts";
import type { ProjectCard } from "../projects/cards/card.ts";
import { gitBadges, runningIn } from "../projects/rows.ts";
import { hasAccess } from "../route.ts";
import { currentProjects } from "../snapshot.ts";

/** The card is drawn every few seconds, and finding a squash takes several gits. */
class MergeStates {
  private readonly cache = new Cache<MergeState>({ maxEntries: 200 });

  /** By path. */
  async of(repository: Repository, worktrees: Worktree[], projects: Map<string, ProjectState>) {
    const states = new Map<string, MergeState>();
    if (worktrees.length === 0) return states;
    const target = await findTarget(repository);
    for (const worktree of worktrees) {
      const { path, branch } = worktree;
      const stamp = [target.commits.join(), branch, projects.get(path)?.last_commit?.hash];
      const state = this.cache.get(path, stamp) ??
        (await mergeStateOf(repository, worktree, target)).state;
      states.set(path, this.cache.set(path, state, stamp));
    }
    return states;
  }
}

/** Where to go once the worktree that one is looking at has been removed. */
export function afterLeaving({ main }: Repository): string {
  return main ? projectUrl(main) : OVERVIEW;
}

export default {
  id: "worktrees",
  title: "Worktrees",
  access: "helper",
  column: "side",
  group: "board",
  view: "worktrees/card",
  async load(c, { project, runtime }) {
    if (project.last_commit === null) return { rows: [] };
    const repository = openRepository(runtime);
    const [snapshot, worktrees] = await Promise.all([
      currentProjects(c),
      listWorktrees(repository),
    ]);
    const projects = new Map([...snapshot.projects, project].map((it) => [it.path, it]));
    const states = await c.env.state.get(MergeStates).of(repository, worktrees, projects);
    const { main } = repository;
    const first = main && worktrees.length > 0
      ? [{ path: main, branch: null, isMissing: false }]
      : [];
    const rows = [...first, ...worktrees].map(({ path, branch, isMissing }) => {
      const state = projects.get(path);
      const isCurrent = path === project.path;
      return {
        id: `worktree-${md5Hex(path)}`,
        path,
        folder: collapseHome(path, runtime.home),
        label: branch ?? (state ? branchInWords(state) : basename(path)),
        href: state && !isCurrent ? projectUrl(path) : null,
        badges: [
          ...isMissing ? [{ text: "missing", title: "Its folder is gone", state: "error" }] : [],
          ...states.get(path) === "merged" ? [{ text: "merged", state: "ok" }] : [],
          // Stashes belong to the repository, and would repeat in every row.
          ...state && !isMissing ? gitBadges({ ...state, stashes: 0 }) : [],
        ],
        ports: runningIn(path, snapshot).ports,
        isMain: path === main,
        keepsBranch: branch !== null && states.get(path) === "open",
        next: isCurrent ? afterLeaving(repository) : null,
      };
    });
    return { path: project.path, rows, mayChange: hasAccess(c, addWorktree.access.page!) };
  },
} satisfies ProjectCard;
