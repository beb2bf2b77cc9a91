import { type EnvCheck, isProblem, type Result, severityOf } from "../../core/envcheck/check.ts";
import { problemCountLine, SEVERITY_STYLES } from "../frame/findings.ts";
import { paint, printable, type Style } from "../frame/output.ts";

const LABEL_WIDTH = "[MISSING]".length;

type Painter = (style: Style, text: string) => string;

export const plain: Painter = (_style, text) => text;

export function resultLines(results: Result[], colour: Painter): string[] {
  const width = Math.max(...results.map(({ name }) => name.length));
  return results.map(({ name, status, message }) => {
    const style = status === "skip" ? "dim" : SEVERITY_STYLES[severityOf({ status })];
    const label = colour(style, `[${status.toUpperCase()}]`.padEnd(LABEL_WIDTH));
    return `${label}  ${name.padEnd(width)}  ${printable(message)}`;
  });
}

export function checkReport(check: EnvCheck, colour: Painter = paint): string[] {
  const { total, ok, missing, invalid, warn, skip } = check.summary;
  const problems = check.results.filter(isProblem).length;
  return [
    colour("bold", printable(`Checking ${check.environment} against ${check.schemaSource}`)),
    "",
    ...resultLines(check.results, colour),
    "",
    `Total: ${total}  OK: ${ok}  Missing: ${missing}  Invalid: ${invalid}  Warn: ${warn}  Skip: ${skip}`,
    problemCountLine(problems, colour),
  ];
}
