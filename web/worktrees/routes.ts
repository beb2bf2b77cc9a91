// Adds and removes worktrees from a project's view.
import { addWorktree, removeWorktree } from "../../core/control/worktrees.ts";
import { projectUrl } from "../../core/projects/addresses.ts";
import { openRepository } from "../../core/worktrees/repository.ts";
import { inertRuntime } from "../../runtime/load.ts";
import type { WebContext } from "../context.ts";
import { operationRoute } from "../operations.ts";
import { requestedProject } from "../projects/routes.ts";
import { parametersOf } from "../request/parameters.ts";
import type { Route } from "../route.ts";
import { afterLeaving } from "./card.ts";

async function readForm(c: WebContext) {
  const { path } = await requestedProject(c);
  const { branch = "", worktree = "" } = await parametersOf(c);
  const runtime = await inertRuntime(path, c.get("runtime").callerEnv);
  const back = worktree === path ? afterLeaving(openRepository(runtime)) : projectUrl(path);
  return { input: { branch: branch.trim(), word: worktree }, runtime, back };
}

export const worktreeRoutes: Route[] = [
  operationRoute("/system/worktrees/add", addWorktree, readForm),
  operationRoute("/system/worktrees/remove", removeWorktree, readForm),
];
