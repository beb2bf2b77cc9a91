// A report for the terminal. The warnings come last, where they stay on the screen.
import type { Severity } from "../../core/findings/finding.ts";
import { type Diff, diffTitle, isUnchanged } from "../../core/inspect/diff.ts";
import { groupsOf, stampOf, summaryFacts, tally } from "../../core/inspect/report.ts";
import type { Report, ReportRow, SectionReport, Warning } from "../../core/inspect/schema.ts";
import { REDACTED } from "../../core/redact/secrets.ts";
import { SEVERITY_STYLES } from "../frame/findings.ts";
import { paint, printable } from "../frame/output.ts";
import { displayWidth, formatTable } from "../frame/table.ts";

const MAX_LABEL_WIDTH = 44;
const LIST_WIDTH = 90;

function badge(status: Severity): string {
  return paint(SEVERITY_STYLES[status], status.toUpperCase());
}

function rowLine({ label, value, status, note, error }: ReportRow, width: number): string {
  const padding = " ".repeat(Math.max(0, width - displayWidth(label)));
  const shown = printable(value ?? error ?? "");
  const painted = status === "warn" || status === "fail"
    ? paint(SEVERITY_STYLES[status], shown)
    : shown;
  const aside = note ? `  ${paint("dim", printable(note))}` : "";
  return `    ${printable(label)}${padding}  ${painted}${aside}`;
}

/** Variables whose values are hidden share one line. */
function nameLines(rows: ReportRow[]): string[] {
  if (rows.length === 0) return [];
  const names = printable(`Values hidden: ${rows.map(({ label }) => label).join(", ")}`);
  const lines = names.match(new RegExp(`\\S.{0,${LIST_WIDTH}}(?= |$)|\\S+`, "g"))!;
  return lines.map((line) => `    ${paint("dim", line)}`);
}

function groupLines([title, all]: [string, ReportRow[]]): string[] {
  const hidden = all.filter(({ kind, value }) => kind === "variable" && value === REDACTED);
  const rows = all.filter((row) => (row.value ?? row.error) && !hidden.includes(row));
  if (rows.length + hidden.length === 0) return [];
  const widths = rows.map(({ label }) => displayWidth(label));
  const width = Math.max(0, ...widths.filter((each) => each <= MAX_LABEL_WIDTH));
  const heading = `  ${paint("cyan", printable(title))}`;
  return [heading, ...rows.map((row) => rowLine(row, width)), ...nameLines(hidden)];
}

function sectionText(section: SectionReport): string {
  const heading = `${paint("bold", printable(section.title))}  ${badge(section.status)}`;
  return [heading, ...groupsOf(section).flatMap(groupLines)].join("\n");
}

function warningText({ id, severity, title, evidence, fix }: Warning): string {
  return [
    `${badge(severity)}  ${paint("bold", printable(title))}  ${paint("dim", printable(id))}`,
    ...evidence.map((line) => `      ${printable(line)}`),
    ...fix ? [`      ${paint("green", "Fix:")} ${printable(fix)}`] : [],
  ].join("\n");
}

export function reportAsText(report: Report): string {
  const facts = summaryFacts(report).map(([label, value]) => `${label}: ${printable(value)}`);
  return [
    ...Object.values(report.sections).map(sectionText),
    ...report.warnings.map(warningText),
    [paint("bold", tally(report)), facts.join("; "), paint("dim", stampOf(report))].filter(Boolean)
      .join("\n"),
  ].join("\n\n");
}

export function diffAsText(diff: Diff): string {
  if (isUnchanged(diff)) {
    return `Nothing differs from the scan of ${printable(diff.before.timestamp)}.`;
  }
  const changes = [...Map.groupBy(diff.changes, ({ section, group }) => `${section}: ${group}`)]
    .map(([place, inPlace]) =>
      formatTable({
        head: [place, "Before", "Now"],
        rows: inPlace.map(({ label, before, after }) => [label, before, after]),
      })
    );
  const listed = (title: string, warnings: Warning[]) =>
    warnings.length > 0 ? [paint("bold", title), ...warnings.map(warningText)] : [];
  return [
    paint("dim", printable(diffTitle(diff))),
    ...changes,
    ...listed("New warnings", diff.new_warnings),
    ...listed("Resolved warnings", diff.resolved_warnings),
  ].join("\n\n");
}
