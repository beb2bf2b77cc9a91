import { isExecutable, listFolder } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import { pathEntries, type PathEntry } from "../facts/search-path.ts";
import { pathInsights } from "../insights/path.ts";
import type { Scan } from "../scan.ts";
import { type Row, row, type Section } from "../section.ts";

function countRows(scan: Scan) {
  const entries = pathEntries(scan);
  return [
    row("Entries", entries.length),
    row("Dead", entries.filter(({ dead }) => dead).length),
    row("Repeated", entries.filter(({ repeats }) => repeats).length),
  ];
}

function programCount(folder: string): string {
  try {
    const count = listFolder(folder).filter((name) => isExecutable(join(folder, name))).length;
    return count === 1 ? "1 program" : `${count} programs`;
  } catch {
    return "cannot be listed";
  }
}

/** The folder is the label, so that a diff names the entry that came or went. */
function entryRow({ folder, dead, repeats, isRelative }: PathEntry): Row {
  if (repeats) return row(folder, "repeated", { status: "warn", note: `Same as entry ${repeats}` });
  if (dead) return row(folder, "dead", { status: "warn", note: `It ${dead}` });
  if (isRelative) return row(folder, "relative", { status: "warn" });
  return row(folder, "ok", { status: "pass", note: programCount(folder) });
}

export default {
  name: "path",
  title: "PATH",
  tier: "minimal",
  groups: [
    { title: "Summary", rows: countRows },
    { title: "In order", tier: "standard", rows: (scan) => pathEntries(scan).map(entryRow) },
  ],
  insights: pathInsights,
} satisfies Section;
