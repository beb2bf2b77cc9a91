import { currentProjects } from "../../snapshot.ts";
import { portRow } from "../../projects/rows.ts";
import type { Card } from "./card.ts";

/** So many are unfolded while no project has a port. */
const MAX_OTHERS_ALONE = 4;

export default {
  id: "ports",
  title: "Ports",
  access: "helper",
  column: "side",
  group: "board",
  view: "projects/ports",
  async load(c) {
    const { ports, projects, errors } = await currentProjects(c);
    const rows = ports.map((port) => portRow(port, projects));
    const ofProjects = rows.filter(({ project }) => project);
    const others = rows.filter(({ project }) => !project);
    // Editors and desktop programs listen too, and matter less.
    const shown = ofProjects.length > 0 ? ofProjects : others.splice(0, MAX_OTHERS_ALONE);
    return { ports: shown, folded: others, error: errors.ports };
  },
} satisfies Card;
