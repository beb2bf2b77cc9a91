import { branchInWords, projectUrl } from "../../../core/projects/mod.ts";
import type { ProjectState } from "../../../core/snapshot/git.ts";
import { currentProjects } from "../../snapshot.ts";
import type { ProjectCard } from "./card.ts";

const mainCheckoutOf = ({ repository, path }: ProjectState) => repository ?? path;

export default {
  id: "worktrees",
  title: "Other worktrees",
  access: "helper",
  column: "side",
  group: "board",
  async load(c, { project }) {
    const others = (await currentProjects(c)).projects
      .filter((it) => it.path !== project.path && mainCheckoutOf(it) === mainCheckoutOf(project));
    return {
      items: others.map((it) => ({
        label: it.name,
        href: projectUrl(it.path),
        note: branchInWords(it),
      })),
    };
  },
} satisfies ProjectCard;
