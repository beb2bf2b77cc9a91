import type { ProjectCard } from "./card.ts";

const MAX_SHOWN = 6;

export default {
  id: "env",
  title: "Environment",
  access: "helper",
  column: "side",
  group: "board",
  view: "projects/env",
  async load(_, { runtime }) {
    const { checkProjectEnv, isProblem } = await import("../../../core/envcheck/check.ts");
    const check = await checkProjectEnv(runtime);
    const problems = check?.results.filter(isProblem) ?? [];
    return {
      checked: check && check.summary.total - check.summary.skip,
      problems: problems.slice(0, MAX_SHOWN),
      more: problems.length - MAX_SHOWN,
      envErrors: runtime.envErrors,
      skipsCode: runtime.envFiles.some(({ path }) => path.endsWith(".pl")),
    };
  },
} satisfies ProjectCard;
