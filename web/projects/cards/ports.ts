import { portsOf } from "../../../core/projects/mod.ts";
import { currentProjects } from "../monitor.ts";
import { portRow } from "../rows.ts";
import type { ProjectCard } from "./card.ts";

export default {
  id: "ports",
  title: "Ports",
  access: "helper",
  column: "side",
  group: "board",
  view: "projects/ports",
  async load(c, { project }) {
    const { ports, portsError } = await currentProjects(c);
    const rows = portsOf(ports, project.path).map((port) => portRow(port, []));
    return { ports: rows, folded: [], error: portsError };
  },
} satisfies ProjectCard;
