import { envWarnings } from "../../runtime/env/warnings.ts";
import { isFolder } from "../../runtime/files/read.ts";
import type { HookOutcome } from "../../runtime/hooks/results.ts";
import { toFlag } from "../../runtime/json.ts";
import { homeLayer } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { findingLines } from "../findings/finding.ts";
import { checkBashrc } from "./bashrc.ts";
import { type DoctorFinding, failure, finding, findingJson, guarded } from "./finding.ts";
import { checkInterpreters, checkUnmarkedCode } from "./interpreters.ts";
import { checkMigration } from "./migration.ts";
import { auditModes } from "./permissions.ts";
import { hidePrivateFiles } from "./private-files.ts";
import { checkService } from "./service.ts";
import { checkCollectors, checkProject, checkSchema, checkSettings, checkTrust } from "./setup.ts";

/** Folders of the home that early versions of the Perl program used. */
const LEGACY_FOLDERS = ["bookmarks", "config", "cli", "checkers"];

export type DoctorReport = Awaited<ReturnType<typeof runDoctor>>;

function auditRoots(runtime: Runtime, fix: boolean) {
  const legacy = LEGACY_FOLDERS.map((name) => [`legacy_${name}`, join(runtime.home, name)]);
  return [["home_runtime", homeLayer(runtime)], ...legacy].map(([label, path]) => {
    const exists = isFolder(path);
    const { issues, findings } = exists ? auditModes(path, fix) : { issues: [], findings: [] };
    const root = { label, path, exists: toFlag(exists), issue_count: issues.length, issues };
    return { root, findings };
  });
}

async function checkSetup(
  runtime: Runtime,
  fix: boolean,
  given: DoctorFinding[],
): Promise<DoctorFinding[]> {
  const findings = [
    ...await guarded("config", () => checkCollectors(runtime)),
    ...await checkSettings(runtime),
    ...runtime.envErrors.map((message) => failure("env", message)),
    ...envWarnings(runtime).map((message) => finding("env", "warn", message)),
    ...await guarded("schema", () => checkSchema(runtime)),
    ...await guarded("project", () => checkProject(runtime)),
    ...await guarded("interpreters", () => checkInterpreters(runtime)),
    ...await guarded("interpreters", () => checkUnmarkedCode(runtime)),
    ...given,
    ...await guarded("migration", () => checkMigration(runtime)),
    ...await guarded("trust", () => checkTrust(runtime)),
    ...hidePrivateFiles(runtime).map((message) => finding("permissions", "warn", message)),
    ...await guarded("service", () => checkService(runtime)),
    ...await guarded("shell", () => checkBashrc(runtime.home, fix)),
  ];
  // A broken config fails several checks with the same message, so drop the repeats.
  return Array.from(
    Map.groupBy(findings, (found) => findingLines(found).join()).values(),
    ([first]) => first,
  );
}

/** `given` holds the findings of checks that need more than `core` knows. */
export async function runDoctor(
  runtime: Runtime,
  hooks: HookOutcome["results"],
  fix: boolean,
  given: DoctorFinding[] = [],
) {
  const audits = auditRoots(runtime, fix);
  const issues = audits.flatMap(({ root }) => root.issues);
  const findings = [
    ...audits.flatMap((audit) => audit.findings),
    ...await checkSetup(runtime, fix, given),
  ];
  const hookFailures = Object.values(hooks).filter(({ exit_code }) => exit_code !== 0).length;
  const hasError = findings.some(({ severity }) => severity === "fail");
  return {
    ok: toFlag(issues.length === 0 && hookFailures === 0 && !hasError),
    fix_applied: toFlag(fix),
    issue_count: issues.length,
    issues,
    roots: audits.map(({ root }) => root),
    hooks,
    hook_failures: hookFailures,
    findings,
  };
}

/** The report as `dashboard doctor` prints it in a pipe. */
export function doctorJson(report: DoctorReport) {
  return { ...report, findings: report.findings.map(findingJson) };
}
