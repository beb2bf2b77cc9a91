// The parts that list projects and links.
import { listLinks } from "../../../core/links/mod.ts";
import { projectUrl } from "../../../core/projects/addresses.ts";
import { branchInWords } from "../../../core/projects/words.ts";
import { portsOf } from "../../../core/snapshot/ports.ts";
import { maskCredentials } from "../../../core/redact/secrets.ts";
import { UserError } from "../../../runtime/errors.ts";
import { gitBadges, portRow } from "../../projects/rows.ts";
import type { PartContext, PartQuery } from "./fill.ts";

const MAX_PROJECTS = 12;

export async function projects({ isViewer, projects }: PartContext) {
  if (isViewer) throw new UserError("Projects are not shown to viewers.");
  const found = await projects();
  if (found.projects.length === 0) {
    throw new UserError("No projects yet.", "Add one: dashboard projects add FOLDER");
  }
  const rows = found.projects.slice(0, MAX_PROJECTS).map((project) => ({
    name: project.name,
    href: projectUrl(project.path),
    branch: branchInWords(project),
    badges: gitBadges(project),
    ports: portsOf(found.ports, project.path).map((port) => portRow(port, [project])),
  }));
  return { rows, leftOut: found.projects.length - rows.length };
}

export function links({ config, isViewer }: PartContext, { group }: PartQuery) {
  const shown = listLinks(config)
    .filter((link) => !group || link.group === group)
    .filter(({ url }) => !isViewer || maskCredentials(url) === url);
  if (shown.length === 0) {
    const problem = group ? `No links in the group "${group}".` : "No links yet.";
    throw new UserError(problem, "Add one: dashboard link add NAME URL");
  }
  return { links: shown.map((link) => ({ ...link, host: URL.parse(link.url)?.host ?? "" })) };
}
