// `skills install` and `skills update`.
import { UserError } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { commandLine } from "../../skills/dependencies/run.ts";
import { metadataOf } from "../../skills/describe.ts";
import { Installer, type Outcome } from "../../skills/install/install.ts";
import {
  homeRequests,
  type InstallRequest,
  projectRequests,
  typedRequests,
  updateRequests,
} from "../../skills/install/requests.ts";
import { registerSource } from "../../skills/register.ts";
import { printJson, printLine } from "../frame/output.ts";
import type { Format } from "../frame/report.ts";
import { formatTable, Styled } from "../frame/table.ts";
import { withJsonFailure } from "./failure.ts";
import { installProgress } from "./progress.ts";
import { shortCommit } from "./tables.ts";

interface Flags {
  "dry-run": boolean;
  "notest": boolean;
  "output": Format | undefined;
}

interface Batch {
  requests(): InstallRequest[] | Promise<InstallRequest[]>;
  /** The JSON key of the list of outcomes. With none, there is one outcome, printed bare. */
  listKey: "results" | "operations" | null;
  /** Whether the sources are added to the home `ddfile`. */
  registers?: boolean;
}

function withDependencies(outcome: Outcome): Outcome[] {
  return [outcome, ...outcome.dependencies.flatMap(withDependencies)];
}

function printVersions(outcomes: Outcome[]): void {
  const rows = outcomes.map((outcome) => [
    outcome.repo_name,
    outcome.version_before,
    outcome.version_after,
    new Styled(outcome.changed ? "green" : "dim", outcome.status),
    shortCommit(outcome.commit),
    outcome.source,
  ]);
  const head = ["Skill", "Before", "After", "Status", "Commit", "Source"];
  printLine(formatTable({ head, rows, empty: "There is no skill to install." }));
}

function printDryRun(outcomes: Outcome[]): void {
  const rows = outcomes.flatMap(({ repo_name, steps }) =>
    steps.map((step) => [repo_name, step.manifest, commandLine(step)])
  );
  const empty = "No program would run.";
  printLine(`\n${formatTable({ head: ["Skill", "Manifest", "Would run"], rows, empty })}`);
  printLine("\nThis was a dry run: nothing has changed.");
}

async function runBatch(runtime: Runtime, batch: Batch, flags: Flags): Promise<void> {
  const { "dry-run": dryRun, notest: skipsTests, output } = flags;
  const installer = new Installer(runtime, { dryRun, skipsTests, progress: installProgress() });
  const done: Outcome[] = [];
  const listed = () => batch.listKey ? { [batch.listKey]: done } : {};
  const installAll = async () => {
    for (const { source, holder, manifest } of await batch.requests()) {
      const outcome = await installer.install(source, holder);
      if (batch.registers && !dryRun) registerSource(runtime, source, holder);
      const metadata = dryRun ? null : metadataOf(source.name, outcome.path);
      done.push(Object.assign(outcome, { success: 1, dry_run: dryRun, manifest, metadata }));
    }
  };
  try {
    await withJsonFailure(output, installAll, listed);
  } catch (error) {
    if (output !== "json" && done.length > 0) printVersions(done.flatMap(withDependencies));
    throw error;
  }
  if (output === "json") return printJson(batch.listKey ? { ...listed(), success: 1 } : done[0]);
  printVersions(done.flatMap(withDependencies));
  if (dryRun) printDryRun(done.flatMap(withDependencies));
}

export function install(runtime: Runtime, sources: string[], flags: Flags & { ddfile: boolean }) {
  if (sources.length === 0) {
    const requests = () => flags.ddfile ? projectRequests(runtime) : homeRequests(runtime);
    return runBatch(runtime, { requests, listKey: "operations" }, flags);
  }
  const requests = () => {
    if (!flags.ddfile) return typedRequests(runtime, sources);
    throw new UserError("--ddfile takes no source.", "Leave out one or the other.");
  };
  const listKey = sources.length === 1 ? null : "results";
  return runBatch(runtime, { requests, listKey, registers: true }, flags);
}

export function update(runtime: Runtime, names: string[], flags: Flags) {
  const requests = () => updateRequests(runtime, names);
  return runBatch(runtime, { requests, listKey: names.length === 1 ? null : "results" }, flags);
}
