import { messageOf } from "../../../runtime/errors.ts";
import { basename } from "../../../runtime/path.ts";
import { failureOf, probe, type Scan } from "../scan.ts";
import { errorRow, type Row, row } from "../section.ts";
import { versionIn } from "./versions.ts";

export interface Tool {
  path: string;
  version: string | null;
  /** It answered, but not with a version: a shim with nothing behind it, say. */
  problem?: string;
  /** It did not answer. */
  error?: string;
}

const VERSION_ARGUMENTS = new Map([["go", "version"], ["java", "-version"]]);

export async function askVersion(scan: Scan, path: string, cwd?: string): Promise<Tool> {
  const name = basename(path).replace(/\.(exe|cmd|bat)$/i, "");
  try {
    const result = await probe(scan, [path, VERSION_ARGUMENTS.get(name) ?? "--version"], { cwd });
    if (result.code !== 0) return { path, version: null, problem: failureOf(name, result) };
    const version = versionIn(result.stdout) ?? versionIn(result.stderr);
    return version ? { path, version } : { path, version, problem: `${name} names no version.` };
  } catch (error) {
    return { path, version: null, error: messageOf(error) };
  }
}

export function toolRow(label: string, tool: Tool | null): Row {
  if (!tool) return row(label);
  if (tool.error) return errorRow(label, tool.error);
  if (tool.problem) return row(label, "unusable", { status: "info", note: tool.problem });
  return row(label, tool.version, { kind: "version", note: tool.path });
}
