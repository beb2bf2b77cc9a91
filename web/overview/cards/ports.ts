import { currentProjects } from "../../projects/monitor.ts";
import { portRow } from "../../projects/rows.ts";
import type { Card } from "./card.ts";

export default {
  id: "ports",
  title: "Ports",
  access: "helper",
  column: "side",
  group: "board",
  view: "projects/ports",
  async load(c) {
    const { ports, projects, portsError } = await currentProjects(c);
    const rows = ports.map((port) => portRow(port, projects));
    // Editors and desktop programs listen too, and matter less.
    rows.sort((a, b) => Number(!a.project) - Number(!b.project));
    return { ports: rows, error: portsError };
  },
} satisfies Card;
