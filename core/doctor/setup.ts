// The checks of what applies in the current folder: config, env schema and trust.
import { findProgram } from "../../runtime/programs/find.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { trustedFolders } from "../../runtime/trust.ts";
import type { Runtime } from "../../runtime/types.ts";
import { isDisabled, listCollectors, scheduleOf } from "../collectors/definitions.ts";
import { loopProblem } from "../collectors/timetable.ts";
import { dockerSettings } from "../docker/settings.ts";
import { checkProjectEnv, isProblem } from "../envcheck/check.ts";
import { failure, type Finding } from "./finding.ts";

export function checkCollectors(runtime: Runtime): Finding[] {
  const collectors = listCollectors(runtime).filter((collector) => !isDisabled(collector));
  const unfit = collectors
    .filter((collector) => scheduleOf(collector) !== "manual")
    .flatMap((collector) => loopProblem(collector) ?? []);
  const inPerl = collectors.filter(({ command, code, lang }) =>
    code && !command && (lang ?? "perl") === "perl"
  );
  const stranded = (findProgram("perl", runtime.env) ? [] : inPerl).map(({ name }) =>
    `Collector "${name}" needs perl, which is missing.\n` +
    'Install Perl, or set "lang": "ts" and write its code in TypeScript.'
  );
  return [
    ...unfit.map((message) => failure("config", message)),
    ...stranded.map((message) => failure("interpreters", message)),
  ];
}

/** Reading the settings is the check: it throws what is wrong with them. */
export function checkDocker(runtime: Runtime): Finding[] {
  dockerSettings(runtime);
  return [];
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

export function checkTrust({ home, leftOut }: Runtime): Finding[] {
  // Other commands take a damaged list of approvals for an empty one; here it throws.
  trustedFolders(home);
  return leftOut.map(({ path, checkout }) => ({
    check: "trust",
    level: "warning",
    message: `${path} came with a clone, and is left out.\n` +
      `To allow it: dashboard trust ${quoteForSh(checkout)}`,
  }));
}
