// What Ctrl-K and /system/search can find. To add a kind, add a source to the list at the end.
import { listCollectors } from "../../core/collectors/definitions.ts";
import { projectUrl } from "../../core/projects/addresses.ts";
import { FORM_PATH } from "../collectors/actions.ts";
import type { WebContext } from "../context.ts";
import {
  builtInViews,
  collectorUrl,
  mayEdit,
  NEW_PAGE,
  OVERVIEW,
} from "../layout/built-in-views.ts";
import { currentProjects } from "../snapshot.ts";
import { portRow } from "../projects/rows.ts";
import type { Access } from "../route.ts";
import { shownLinks, shownPages, shownSkills } from "./listings.ts";

export interface Destination {
  title: string;
  /** A second name by which it is found. */
  detail: string;
  href: string;
}

export interface SearchSource {
  /** Shown beside each result. */
  kind: string;
  access: Access;
  list(c: WebContext): Destination[] | Promise<Destination[]>;
}

const views: SearchSource = {
  kind: "View",
  access: "viewer",
  list: (c) => builtInViews(c).map(({ title, href }) => ({ title, detail: "", href })),
};

const ACTIONS: Destination[] = [
  { title: "New page", detail: "", href: NEW_PAGE },
  { title: "Add collector", detail: "New check", href: FORM_PATH },
  { title: "Add link", detail: "New link", href: `${OVERVIEW}#add-link` },
  { title: "Restore a deleted page", detail: "", href: "/system/pages/deleted" },
];

const actions: SearchSource = {
  kind: "Action",
  access: "helper",
  list: (c) => mayEdit(c) ? ACTIONS : [],
};

export const pages: SearchSource = {
  kind: "Page",
  access: "viewer",
  list: (c) => shownPages(c).map(({ title, id, url }) => ({ title, detail: id, href: url })),
};

const projects: SearchSource = {
  kind: "Project",
  access: "helper",
  async list(c) {
    return (await currentProjects(c)).projects.map(({ name, branch, path }) => {
      return { title: name, detail: branch ?? "", href: projectUrl(path) };
    });
  },
};

const ports: SearchSource = {
  kind: "Port",
  access: "helper",
  async list(c) {
    const snapshot = await currentProjects(c);
    return snapshot.ports.map((it) => {
      const { port, project, process, command, href } = portRow(it, snapshot.projects);
      const holder = process ?? command;
      return { title: `:${port}`, detail: project ? `${project}: ${holder}` : holder, href };
    });
  },
};

const links: SearchSource = {
  kind: "Link",
  access: "viewer",
  list: (c) =>
    shownLinks(c).map(({ name, url, group }) => {
      return { title: name, detail: group ?? URL.parse(url)?.host ?? "", href: url };
    }),
};

const collectors: SearchSource = {
  kind: "Collector",
  access: "viewer",
  list: (c) =>
    listCollectors(c.get("runtime"), c.env.service.config())
      .map(({ name, indicator }) => {
        return { title: name, detail: String(indicator?.label ?? ""), href: collectorUrl(name) };
      }),
};

const skills: SearchSource = {
  kind: "Skill",
  access: "viewer",
  list: (c) =>
    shownSkills(c, shownPages(c)).map(({ name, href }) => ({ title: name, detail: "", href })),
};

/** In the order in which they are listed before anything is typed. */
export const SEARCH_SOURCES = [views, actions, projects, ports, links, pages, collectors, skills];
