import { DEFAULT_ROOTS } from "../../../core/projects/find.ts";
import type { ProjectState } from "../../../core/snapshot/git.ts";
import { mainCheckoutOf } from "../../../runtime/git/checkout.ts";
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

/** Of all the repositories, older ones than these are folded away, unless they are running. */
const MAX_UNFOLDED = 8;

interface Group {
  main?: ProjectState;
  members: ProjectState[];
}

/** A repository stands where its most recent checkout would, with its main checkout first. */
function byRepository(projects: ProjectState[]): Group[] {
  const groups = Map.groupBy(projects, ({ repository, path }) => repository ?? path);
  return Array.from(groups.values(), (all) => {
    const mainPath = all.length > 1 && mainCheckoutOf(all[0].path);
    const main = all.find(({ path }) => path === mainPath);
    return { main, members: main ? [main, ...all.filter((it) => it !== main)] : all };
  });
}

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
    const { shown = [], folded = [] } = Object.groupBy(
      byRepository(passing(chosen)),
      ({ members }, index) => {
        const isShown = chosen !== all || index < MAX_UNFOLDED ||
          members.some((it) => isRunning(it, snapshot));
        return isShown ? "shown" : "folded";
      },
    );
    const toRows = ({ main, members }: Group) =>
      members.map((project) => ({
        ...projectRow(project, snapshot, c.get("runtime").home),
        isNested: main !== undefined && project !== main,
      }));
    return {
      filters: FILTERS.map((filter) => ({
        ...filter,
        count: passing(filter).length,
        href: filter === all ? OVERVIEW : `${OVERVIEW}?projects=${filter.name}`,
        isCurrent: filter === chosen,
      })),
      shown: shown.flatMap(toRows),
      folded: folded.flatMap(toRows),
      nothing: chosen.nothing,
      total: snapshot.projects.length,
      isLoading: c.env.service.refresher.isLoading,
      roots: (c.env.service.config().project_roots ?? DEFAULT_ROOTS).join(", ") || "any folder",
    };
  },
} satisfies Card;
