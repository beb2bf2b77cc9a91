import * as v from "valibot";
import { mainCheckoutOf } from "../../runtime/git/checkout.ts";
import { watchedFolders } from "../../runtime/layers/watched.ts";
import { inertRuntime } from "../../runtime/load.ts";
import * as add from "../worktrees/add.ts";
import type { Lifecycle } from "../worktrees/journal.ts";
import { openRepository } from "../worktrees/repository.ts";
import { operation, type OperationContext } from "./operation.ts";

const ACCESS = { page: "admin" } as const;

/** `add` must be quick, so what only a removal needs is loaded late. */
function lifecycleFor(context: OperationContext): Lifecycle {
  const { runtime } = context;
  const projects = () => import("./projects.ts");
  return {
    async added(path) {
      if (!watchedFolders(runtime.home).includes(mainCheckoutOf(path) ?? "")) return;
      (await import("../projects/edit.ts")).setWatched(runtime, path, true);
    },
    async stop({ path, gitFolder, isMissing }) {
      await (await projects()).stopCheckout(context, path);
      // Containers outlive a deleted folder. The main checkout then says where Compose files were.
      const folder = isMissing ? openRepository(runtime).main : path;
      if (folder === null) return;
      const { stopComposeProject } = await import("../docker/stop.ts");
      await stopComposeProject(await inertRuntime(folder, runtime.callerEnv), gitFolder);
    },
    forget: async (path) => await (await projects()).forgetCheckout.run({ path }, context),
  };
}

export const addWorktree = operation({
  input: v.object({ branch: v.string(), from: v.optional(v.string()) }),
  access: ACCESS,
  run(input, context) {
    const { runtime } = context;
    return add.addWorktree(runtime, openRepository(runtime), input, lifecycleFor(context));
  },
});

export const removeWorktree = operation({
  input: v.object({ word: v.string(), onlyMerged: v.optional(v.boolean()) }),
  access: ACCESS,
  async run(input, context) {
    const { runtime } = context;
    const { removeWorktree } = await import("../worktrees/remove.ts");
    return await removeWorktree(runtime, openRepository(runtime), input, lifecycleFor(context));
  },
});

/** What `prune` offers. It also clears away what a killed `add` or `remove` has left. */
export const findPrunable = operation({
  input: v.object({}),
  access: {},
  async run(_, context) {
    const { runtime } = context;
    const { mergedWorktrees } = await import("../worktrees/remove.ts");
    return await mergedWorktrees(runtime, openRepository(runtime), lifecycleFor(context));
  },
});
