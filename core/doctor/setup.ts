// The checks of what applies in the current folder: config, env schema and trust.
import { trustedFolders } from "../../runtime/layers/trust.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Runtime } from "../../runtime/types.ts";
import { apiKeys } from "../auth/api-keys.ts";
import { isDisabled, listCollectors, scheduleOf } from "../collectors/definitions.ts";
import { loopProblem } from "../collectors/timetable.ts";
import { dockerSettings } from "../docker/settings.ts";
import { checkProjectEnv, isProblem } from "../envcheck/check.ts";
import { customRoutes } from "../pages/custom-routes.ts";
import { failure, type Finding, guarded } from "./finding.ts";

export function checkCollectors(runtime: Runtime): Finding[] {
  return listCollectors(runtime)
    .filter((collector) => !isDisabled(collector) && scheduleOf(collector) !== "manual")
    .flatMap((collector) => loopProblem(collector) ?? [])
    .map((message) => failure("config", message));
}

/** Reading is the check: each reader throws what is wrong with its files. */
export async function checkSettings(runtime: Runtime): Promise<Finding[]> {
  const checks = [dockerSettings, customRoutes, apiKeys].map((read) =>
    guarded("config", () => {
      read(runtime);
      return [];
    })
  );
  return (await Promise.all(checks)).flat();
}

export async function checkSchema(runtime: Runtime): Promise<Finding[]> {
  const results = (await checkProjectEnv(runtime))?.results ?? [];
  return results.filter((result) => isProblem(result) || result.status === "warn").map((
    result,
  ) => ({
    check: "schema",
    level: isProblem(result) ? "error" : "warning",
    message: `${result.name}: ${result.message}`,
  }));
}

export async function checkTrust({ home, leftOut }: Runtime): Promise<Finding[]> {
  // Other commands take a damaged list of approvals for an empty one; here it throws.
  await trustedFolders(home);
  return leftOut.map(({ path, checkout }) => ({
    check: "trust",
    level: "warning",
    message: `${path} came with a clone, and is left out.\n` +
      `To allow it: dashboard trust ${quoteForSh(checkout)}`,
  }));
}
