import { portsOf } from "../../../core/snapshot/ports.ts";
import { currentProjects } from "../../snapshot.ts";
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
    const { ports, errors } = await currentProjects(c);
    const rows = portsOf(ports, project.path).map((port) => portRow(port, []));
    return { ports: rows, folded: [], error: errors.ports };
  },
} satisfies ProjectCard;
