import { builtInCall } from "../../../runtime/hooks/command-files.ts";
import { md5Hex } from "../../../runtime/text/hash.ts";
import { moment } from "../../layout/moment.ts";
import { lastOutput } from "../../overview/output.ts";
import { hasAccess } from "../../route.ts";
import { homeCollectors, projectChecks } from "../checks.ts";
import type { ProjectCard } from "./card.ts";

export default {
  id: "checks",
  title: "Collectors",
  access: "helper",
  column: "main",
  group: "board",
  view: "projects/collectors",
  load(c, { project, runtime }) {
    const checks = projectChecks(runtime, homeCollectors(c.get("runtime")));
    return {
      checks: checks.map((check) => ({
        ...check,
        id: `check-${md5Hex(check.name)}`,
        when: moment(check.lastRunAt),
        output: lastOutput(runtime, check.name),
      })),
      path: project.path,
      watched: project.watched,
      isUntrusted: runtime.leftOut.length > 0,
      trustCall: builtInCall(runtime, "trust"),
      mayWatch: hasAccess(c, "admin"),
    };
  },
} satisfies ProjectCard;
