import type { ProjectState } from "../../../core/snapshot/git.ts";
import type { Runtime } from "../../../runtime/types.ts";
import type { Card } from "../../overview/cards/card.ts";

export interface ProjectSubject {
  /** As it is now, not as it was last stored. */
  project: ProjectState;
  /** The project's layers and plain env files. Loading it ran none of the project's code. */
  runtime: Runtime;
}

/**
 * A card of a project's view, in the column `main` or `side`. Those of the group `board` are drawn
 * again every few seconds, and those of `listings` when the window gets the focus.
 */
export type ProjectCard = Card<ProjectSubject>;
