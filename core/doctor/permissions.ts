import { explain } from "../../runtime/errors.ts";
import { isAbsence, listFolder } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { failure, type Finding } from "./finding.ts";

export interface ModeIssue {
  path: string;
  kind: "file" | "directory";
  current_mode: string;
  expected_mode: string;
  fixed: 0 | 1;
}

export interface Audit {
  issues: ModeIssue[];
  /** What could not be read or changed. */
  findings: Finding[];
}

const octal = (mode: number) => mode.toString(8).padStart(4, "0");

function issueOf(path: string, info: Deno.FileInfo): ModeIssue | null {
  const mode = (info.mode ?? 0) & 0o777;
  const expected = info.isDirectory || mode & 0o111 ? 0o700 : 0o600;
  if (mode === expected) return null;
  const kind = info.isDirectory ? "directory" : "file";
  return { path, kind, current_mode: octal(mode), expected_mode: octal(expected), fixed: 0 };
}

function repair(issue: ModeIssue): void {
  Deno.chmodSync(issue.path, parseInt(issue.expected_mode, 8));
  issue.current_mode = issue.expected_mode;
  issue.fixed = 1;
}

/** Checks that all in `root` is its owner's alone. Links inside it are left alone, targets too. */
export function auditModes(root: string, fix: boolean): Audit {
  const audit: Audit = { issues: [], findings: [] };
  function attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (isAbsence(error)) return;
      const explanation = explain(error);
      if (!explanation) throw error;
      audit.findings.push(failure("permissions", explanation));
    }
  }
  function visit(path: string, info: Deno.FileInfo): void {
    if (!info.isFile && !info.isDirectory) return;
    const issue = issueOf(path, info);
    if (issue) audit.issues.push(issue);
    if (issue && fix) attempt(() => repair(issue));
    for (const name of info.isDirectory ? listFolder(path) : []) {
      attempt(() => visit(join(path, name), Deno.lstatSync(join(path, name))));
    }
  }
  // Windows has access lists, not modes.
  if (Deno.build.os !== "windows") attempt(() => visit(root, Deno.statSync(root)));
  return audit;
}
