import { structuredPatch } from "diff";

export interface DiffLine {
  kind: "place" | "added" | "removed" | "same";
  /** With its leading `+`, `-`, blank or `@@`. */
  text: string;
}

const KINDS: Record<string, DiffLine["kind"]> = { "+": "added", "-": "removed", " ": "same" };

/** The search for the shortest diff is quadratic in the number of changed lines. */
const MAX_CHANGED_LINES = 2000;

function allReplaced(before: string, after: string): string[] {
  const marked = (sign: string, text: string) => text.split("\n").map((line) => sign + line);
  return [...marked("-", before), ...marked("+", after)];
}

function linesOf(lines: string[]): DiffLine[] {
  return lines.filter((text) => text[0] in KINDS).map((text) => ({ kind: KINDS[text[0]], text }));
}

/** A unified diff; empty for equal texts. */
export function diffTexts(before: string, after: string): DiffLine[] {
  const options = { context: 3, maxEditLength: MAX_CHANGED_LINES };
  const patch = structuredPatch("", "", before, after, "", "", options);
  if (!patch) return linesOf(allReplaced(before, after));
  return patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    { kind: "place", text: `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@` },
    ...linesOf(lines),
  ]);
}
