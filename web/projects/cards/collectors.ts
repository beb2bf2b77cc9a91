import { projectChecks } from "../../../core/snapshot/collectors.ts";
import { builtInCall } from "../../../runtime/hooks/command-files.ts";
import { md5Hex } from "../../../runtime/text/hash.ts";
import { whyModel } from "../../collectors/why.ts";
import { moment } from "../../layout/moment.ts";
import { lastOutput } from "../../overview/output.ts";
import { hasAccess } from "../../route.ts";
import type { ProjectCard } from "./card.ts";

export default {
  id: "checks",
  title: "Collectors",
  access: "helper",
  column: "main",
  group: "board",
  view: "projects/collectors",
  async load(c, { project, runtime }) {
    const checks = await projectChecks(runtime);
    return {
      checks: await Promise.all(checks.map(async (check) => ({
        ...check,
        state: check.state === "missing" ? "idle" : check.state,
        id: `check-${md5Hex(check.name)}`,
        when: moment(check.lastRunAt),
        output: lastOutput(runtime, check.name),
        why: ["error", "warn"].includes(check.state) && await whyModel(c, check.name, runtime),
      }))),
      path: project.path,
      watched: project.watched,
      isUntrusted: runtime.leftOut.length > 0,
      trustCall: builtInCall(runtime, "trust"),
      mayWatch: hasAccess(c, "admin"),
    };
  },
} satisfies ProjectCard;
