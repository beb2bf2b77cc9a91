// Health findings on a terminal.
import {
  type Finding,
  findingLines,
  type Severity,
  worstSeverity,
} from "../../core/findings/finding.ts";
import { counted } from "../../runtime/text/words.ts";
import { paint, printable, type Style } from "./output.ts";

export const SEVERITY_STYLES: Record<Severity, Style> = {
  pass: "green",
  info: "cyan",
  warn: "yellow",
  fail: "red",
};

const MARKS: Record<Severity, string> = { pass: "✓", info: "i", warn: "!", fail: "✗" };

/** A heading that is marked by the worst finding, and each finding below it. */
export function findingsUnder(heading: string, findings: Finding[]): string[] {
  const worst = worstSeverity(findings);
  const details = findings.flatMap((finding) => {
    const [title, ...more] = findingLines(finding).filter(Boolean).map(printable);
    return [`    ${title}`, ...more.map((line) => `    ${paint("dim", line)}`)];
  });
  return [`${paint(SEVERITY_STYLES[worst], MARKS[worst])} ${paint("bold", heading)}`, ...details];
}

export function problemCountLine(count: number, colour = paint): string {
  if (count === 0) return colour("green", "No problems found.");
  return colour("red", `${counted(count, "problem")} found.`);
}
