// The state of the checkout, learnt without running anything that its own config names.
import { UserError } from "../../../runtime/errors.ts";
import { runGit } from "../../../runtime/git/command.ts";
import { parseGitStatus, STATUS_ARGUMENTS } from "../../git/status.ts";
import { fact, failureOf, probeTimeout, probeTimeoutMs, type Scan } from "../scan.ts";
import { findInstalled } from "./macos.ts";
import { project } from "./project.ts";

/** The NUL-separated records that git prints; none outside a checkout, or without git. */
async function ask(scan: Scan, args: string[]): Promise<string[]> {
  const { checkout } = project(scan);
  if (!checkout || !findInstalled(scan, "git")) return [];
  const timeoutMs = probeTimeoutMs(scan);
  const result = await runGit(checkout, args, scan.env, { timeoutMs });
  if (result.timedOut) throw probeTimeout("git", timeoutMs);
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

export const gitStatus = fact(async (scan) => {
  const records = await ask(scan, STATUS_ARGUMENTS);
  return records.length === 0 ? null : parseGitStatus(records.join("\0"));
});
