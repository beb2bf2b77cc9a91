import { moment } from "../../layout/moment.ts";
import { hasAccess } from "../../route.ts";
import { homeCollectors, projectChecks } from "../checks.ts";
import type { ProjectCard } from "./card.ts";

export default {
  id: "checks",
  title: "Collectors",
  access: "helper",
  column: "side",
  group: "board",
  view: "projects/collectors",
  load(c, { project, runtime }) {
    const checks = projectChecks(runtime, homeCollectors(c.get("runtime")));
    return {
      checks: checks.map((check) => ({ ...check, when: moment(check.lastRunAt) })),
      path: project.path,
      watched: project.watched,
      isUntrusted: runtime.leftOut.length > 0,
      mayWatch: hasAccess(c, "admin"),
    };
  },
} satisfies ProjectCard;
