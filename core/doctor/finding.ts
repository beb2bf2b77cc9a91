import { explainOrThrow } from "../../runtime/errors.ts";
import { type Finding, findingFrom, findingLines, type Severity } from "../findings/finding.ts";

export type Check =
  | "permissions"
  | "config"
  | "env"
  | "schema"
  | "project"
  | "interpreters"
  | "names"
  | "migration"
  | "trust"
  | "service"
  | "shell";

/** Any problem other than a wrong permission. Only a `fail` clears the report's `ok`. */
export type DoctorFinding = Finding & { check: Check };

export function finding(check: Check, severity: Severity, message: string): DoctorFinding {
  return { check, ...findingFrom(severity, message) };
}

export function failure(check: Check, message: string): DoctorFinding {
  return finding(check, "fail", message);
}

const JSON_LEVELS = { pass: "fixed", info: "warning", warn: "warning", fail: "error" };

export function findingJson(found: DoctorFinding) {
  const message = findingLines(found).join("\n");
  return { check: found.check, level: JSON_LEVELS[found.severity], message };
}

/** What `find` finds. If it fails, that is the finding, and the other checks go on. */
export async function guarded(
  check: Check,
  find: () => DoctorFinding[] | Promise<DoctorFinding[]>,
): Promise<DoctorFinding[]> {
  try {
    return await find();
  } catch (error) {
    return [failure(check, explainOrThrow(error))];
  }
}
