import type { Version } from "../../runtime/files/versions.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { warn } from "./output.ts";

/** Says that a command has replaced or removed something in `file`, and how to get it back. */
export function reportReplaced(what: string, file: string, version?: Version | null): void {
  if (!version) return;
  const restore = `dashboard versions restore ${quoteForSh(file)} ${version.number}`;
  warn(`${what} To get it back: ${restore}`);
}
