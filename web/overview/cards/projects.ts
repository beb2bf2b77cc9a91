import { DEFAULT_ROOTS } from "../../../core/projects/mod.ts";
import type { ProjectState } from "../../../core/snapshot/git.ts";
import { OVERVIEW } from "../../layout/built-in-views.ts";
import { currentProjects, type ProjectsSnapshot } from "../../snapshot.ts";
import { projectRow, runningIn } from "../../projects/rows.ts";
import type { Card } from "./card.ts";

interface Filter {
  name: string;
  label: string;
  /** Said when no project passes. */
  nothing: string;
  test(project: ProjectState, snapshot: ProjectsSnapshot): boolean;
}

function isRunning({ path }: ProjectState, snapshot: ProjectsSnapshot): boolean {
  const { ports, processes } = runningIn(path, snapshot);
  return ports.length > 0 || processes.some(({ state }) => state !== "failed");
}

const FILTERS: Filter[] = [
  { name: "all", label: "in all", nothing: "", test: () => true },
  {
    name: "dirty",
    label: "uncommitted",
    nothing: "Everything is committed",
    test: ({ changed }) => Boolean(changed),
  },
  {
    name: "unpushed",
    label: "unpushed",
    nothing: "Everything is pushed",
    test: ({ unpushed }) => unpushed > 0,
  },
  { name: "running", label: "running", nothing: "No project is running", test: isRunning },
];

/** Of all the projects, older ones than these are folded away, unless they are running. */
const MAX_UNFOLDED = 8;

export default {
  id: "projects",
  title: "Projects",
  access: "helper",
  column: "top",
  group: "board",
  view: "projects/list",
  async load(c) {
    const snapshot = await currentProjects(c);
    const [all] = FILTERS;
    const chosen = FILTERS.find(({ name }) => name === c.req.query("projects")) ?? all;
    const passing = (filter: Filter) => snapshot.projects.filter((it) => filter.test(it, snapshot));
    const { shown = [], folded = [] } = Object.groupBy(passing(chosen), (project, index) => {
      const isShown = chosen !== all || index < MAX_UNFOLDED || isRunning(project, snapshot);
      return isShown ? "shown" : "folded";
    });
    const toRow = (project: ProjectState) => projectRow(project, snapshot, c.get("runtime").home);
    return {
      filters: FILTERS.map((filter) => ({
        ...filter,
        count: passing(filter).length,
        href: filter === all ? OVERVIEW : `${OVERVIEW}?projects=${filter.name}`,
        isCurrent: filter === chosen,
      })),
      shown: shown.map(toRow),
      folded: folded.map(toRow),
      nothing: chosen.nothing,
      total: snapshot.projects.length,
      isLoading: c.env.service.refresher.isLoading,
      roots: (c.env.service.config().project_roots ?? DEFAULT_ROOTS).join(", ") || "any folder",
    };
  },
} satisfies Card;
