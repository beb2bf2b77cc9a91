import { readStatus } from "../../../core/git/state.ts";
import type { ProjectCard } from "./card.ts";

const MAX_FILES = 12;

export default {
  id: "changes",
  title: "Uncommitted changes",
  access: "helper",
  column: "main",
  group: "board",
  view: "projects/changes",
  async load(_, { project, runtime }) {
    if (!project.changed) return { files: [], isClean: project.changed === 0 };
    const status = await readStatus(project.path, runtime.callerEnv);
    // A file that is in two lists goes by the first.
    const kinds = new Map<string, string>();
    for (const kind of ["conflicted", "modified", "staged", "untracked"] as const) {
      for (const path of status[kind]) kinds.set(path, kinds.get(path) ?? kind);
    }
    return { files: [...kinds].slice(0, MAX_FILES), more: kinds.size - MAX_FILES };
  },
} satisfies ProjectCard;
