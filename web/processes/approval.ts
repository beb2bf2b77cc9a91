// Typing `up` in a folder is consent to run its Procfile. A click is not, so it needs more.
import type { Project } from "../../core/projects/mod.ts";
import { trustChecker } from "../../runtime/layers/trust.ts";
import { join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";

export const NOT_APPROVED = "The browser starts only projects that you trust or watch. " +
  "Watch this one, or run dashboard up there.";

export async function mayStart({ home, callerEnv }: Runtime, project: Project): Promise<boolean> {
  if (project.watched) return true;
  const trust = await trustChecker(home, callerEnv)(join(project.path, "Procfile"));
  return trust.usable && trust.approved;
}
