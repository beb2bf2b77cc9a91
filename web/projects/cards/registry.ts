import log from "../../logs/card.ts";
import worktrees from "../../worktrees/card.ts";
import type { ProjectCard } from "./card.ts";
import changes from "./changes.ts";
import collectors from "./collectors.ts";
import commits from "./commits.ts";
import env from "./env.ts";
import pages from "./pages.ts";
import ports from "./ports.ts";
import processes from "./processes.ts";
import readme from "./readme.ts";

/** In the order in which they stand in their columns. */
export const PROJECT_CARDS: ProjectCard[] = [
  processes,
  log,
  changes,
  collectors,
  commits,
  ports,
  env,
  worktrees,
  pages,
  readme,
];
