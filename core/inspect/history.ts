// Reports in files: the last scan of a folder, and those that people send each other.
import * as v from "valibot";
import { parseUserJson } from "../../runtime/config/user-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFolder } from "../../runtime/files/read.ts";
import { readStoredJson, writeFile } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
import { stateFolders, writableStateFolder } from "../../runtime/state/folders.ts";
import { readText } from "../../runtime/text/decode.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import { assemble } from "./report.ts";
import { type Report, reportSchema, SCHEMA_VERSION } from "./schema.ts";

function lastScanFile(stateFolder: string, { cwd }: Runtime): string {
  return join(stateFolder, "inspect", `${md5Hex(cwd)}.json`);
}

export function lastScan(runtime: Runtime): Report | null {
  const stored = readStoredJson(lastScanFile(stateFolders(runtime).at(-1)!, runtime));
  const { success, output } = v.safeParse(reportSchema, stored);
  return success ? output : null;
}

/** Sections that this scan left out stay as the one before it saw them. */
export function storeScan(runtime: Runtime, report: Report, earlier: Report | null): void {
  const sections = Object.values({ ...earlier?.sections, ...report.sections });
  const kept = earlier?.warnings.filter(({ section }) => !(section in report.sections)) ?? [];
  const merged = assemble(report.meta, sections, [...report.warnings, ...kept]);
  const file = lastScanFile(writableStateFolder(runtime), runtime);
  writeFile(file, JSON.stringify(merged), { volatile: true });
}

export function readReport(path: string): Report {
  const refuse = (reason: string) => {
    const nextStep = "Make a report with: dashboard inspect --redact pii -o json > report.json";
    return new UserError(`Cannot compare with ${path}: ${reason}.`, nextStep);
  };
  const text = isFolder(path) ? null : readText(path);
  if (text === null) throw refuse("there is no such file");
  if (!/^\s*[{/]/.test(text)) throw refuse("it is not a JSON report");
  const content = parseUserJson(text, path);
  const version = isObject(content) ? content.schema_version : undefined;
  if (typeof version !== "string") throw refuse("it has no schema_version");
  if (parseInt(version) !== parseInt(SCHEMA_VERSION)) {
    throw refuse(`its schema is ${version}, and this version reads ${SCHEMA_VERSION}`);
  }
  const { issues, output } = v.safeParse(reportSchema, content);
  if (issues) throw refuse(`"${v.getDotPath(issues[0])}" is missing or of the wrong type`);
  return output;
}
