// The state of the checkout, learnt without running anything that its own config names.
import { UserError } from "../../../runtime/errors.ts";
import { gitQuery } from "../../../runtime/git/command.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { parseGitStatus, STATUS_ARGUMENTS } from "../../git/status.ts";
import { fact, failureOf, probe, type Scan } from "../scan.ts";
import { project } from "./project.ts";

/** A partial clone would fetch what it lacks, through whatever transport its config names. */
const NO_FETCHING = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none" };

/** The NUL-separated records that git prints; none outside a checkout, or without git. */
async function ask(scan: Scan, args: string[]): Promise<string[]> {
  const { checkout } = project(scan);
  const git = findProgram("git", scan.env);
  if (!checkout || !git) return [];
  const { argv, cwd, env } = gitQuery(checkout, args, { ...scan.env, ...NO_FETCHING });
  const result = await probe(scan, [git, ...argv.slice(1)], { cwd, env });
  if (result.code !== 0) throw new UserError(failureOf("git", result));
  return result.stdout.split("\0").filter(Boolean);
}

export const gitConfig = fact(async (scan) => {
  const records = await ask(scan, ["config", "--list", "-z"]);
  return new Map(records.map((record) => {
    const [key, ...lines] = record.split("\n");
    return [key, lines.join("\n")];
  }));
});

/** `status` pipes files through their filters, which are commands. */
async function withoutFilters(scan: Scan): Promise<string[]> {
  const keys = [...(await gitConfig(scan)).keys()].filter((key) => key.startsWith("filter."));
  if (keys.some((key) => /[^ -<>-~]/.test(key))) {
    throw new UserError(
      "git status was not run: a filter's name keeps it from being switched off.",
    );
  }
  return keys.flatMap((key) => ["-c", `${key}=`]);
}

export const gitStatus = fact(async (scan) => {
  const records = await ask(scan, [...await withoutFilters(scan), ...STATUS_ARGUMENTS]);
  return records.length === 0 ? null : parseGitStatus(records.join("\0"));
});
