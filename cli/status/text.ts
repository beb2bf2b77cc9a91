import { isWorthARow } from "../../core/collectors/definitions.ts";
import type { HistoryEntry } from "../../core/collectors/history/runs.ts";
import { valueInWords } from "../../core/collectors/results/result.ts";
import { OVERDUE_GLYPH } from "../../core/indicators/overdue.ts";
import { type Indicator, isVisible } from "../../core/indicators/record.ts";
import { glyphOf } from "../../core/indicators/status-words.ts";
import { crashInWords } from "../../core/processes/state.ts";
import type { CollectorState } from "../../core/snapshot/collectors.ts";
import { basename } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { spanInWords } from "../../runtime/text/durations.ts";
import { sparkline, STATE_LOOKS, stateCell, timeCell } from "../collectors/tables.ts";
import { paint, printable, type Style } from "../frame/output.ts";
import { formatTable, Styled } from "../frame/table.ts";
import { processTable } from "../processes/report.ts";
import type { Overview } from "./overview.ts";

// The lines under the tables of `dashboard status`, which say why something is not simply ok.

function whyNoNews({ name, running, loop }: CollectorState, isServing: boolean): string {
  const word = quoteForSh(name);
  if (running) return `its run hangs. End it with: dashboard collector restart ${word}`;
  if (!isServing) return "the service is stopped. Start it with: dashboard serve";
  if (!loop) return `its loop is stopped. Start it with: dashboard collector start ${word}`;
  return `it has not run on time. See: dashboard collector why ${word}`;
}

function notesOn(row: CollectorState, isStale: boolean, isServing: boolean): string[] {
  const { name, state, message, pending, notifyError } = row;
  const line = (style: Style, mark: string, text: string) =>
    `${paint(style, mark)} ${printable(`${name}: ${text}`)}`;
  const { style, mark } = STATE_LOOKS[state];
  const explanation = state === "ok" && !pending
    ? ""
    : [pending, message].filter(Boolean).join("; ");
  return [
    explanation && line(style, mark, explanation),
    notifyError && line("red", "✗", `its last notification was not delivered: ${notifyError}`),
    isStale && line("dim", OVERDUE_GLYPH.text, `no new result, as ${whyNoNews(row, isServing)}`),
  ].filter((note) => typeof note === "string" && note !== "") as string[];
}

function collectorNotes({ service, collectors, indicators }: Overview): string {
  const stale = new Set(indicators.flatMap((it) => it.overdue ? it.collector_name : []));
  return collectors.filter(({ disabled }) => !disabled)
    .flatMap((row) => notesOn(row, stale.has(row.name), service !== null))
    .join("\n");
}

/** Why a process is red, or has been. */
function processNotes({ processes }: Overview): string {
  // Worktrees of one project have processes of the same names.
  const isAmbiguous = new Set(processes.map(({ project }) => project)).size > 1;
  return processes.flatMap((status) => {
    const isRed = status.state === "failed" || status.state === "unhealthy";
    const problem = isRed ? status.problem?.split("\n")[0] : null;
    const text = (status.state !== "unhealthy" && crashInWords(status)) || problem;
    const mark = isRed ? paint("red", "✗") : paint("yellow", "!");
    const place = isAmbiguous ? `${basename(status.project)}: ` : "";
    return text ? `${mark} ${printable(place + text)}` : [];
  }).join("\n");
}

function serviceLine({ service, url }: Overview): string {
  if (!service) return `${paint("yellow", "○ Stopped.")} Start it with: dashboard serve`;
  const where = url ? `${url}/system/overview` : "no web listener";
  return `${paint("green", "● Running")}  ${where}  ${paint("dim", `pid ${service.pid}`)}`;
}

/** A good run is a bar as high as the number that it printed. Any other has its state's mark. */
function recentRuns(recent: HistoryEntry[]): string {
  const bars = sparkline(recent.map(({ result, value }) => result === "ok" ? value : null));
  return recent.map(({ result }, index) => {
    return result === "ok" ? bars[index].trim() || "·" : STATE_LOOKS[result].mark;
  }).join("");
}

function valueCell({ values: [first, ...others] }: CollectorState): string | null {
  if (!first) return null;
  return valueInWords(first) + (others.length > 0 ? ` (+${others.length})` : "");
}

function nextCell(row: CollectorState): unknown {
  const { running, disabled, loop, schedule, runsElsewhere } = row;
  if (running) return new Styled("cyan", "running");
  if (disabled) return new Styled("dim", "disabled");
  if (loop) return timeCell(loop.nextRunAt) ?? (schedule === "files" ? "on change" : "never");
  if (runsElsewhere) return new Styled("dim", "in projects");
  return new Styled("dim", schedule === "manual" ? "by hand" : "stopped");
}

function collectorTable(collectors: CollectorState[]): string {
  return formatTable({
    head: ["Collector", "State", "Last run", "Took", "Next", "Value", "Recent"],
    rows: collectors.map((row) => [
      row.name,
      stateCell(row),
      timeCell(row.lastRunAt),
      row.durationMs === null ? null : spanInWords(row.durationMs),
      nextCell(row),
      valueCell(row),
      recentRuns(row.recent),
    ]),
    empty: "No collectors. Add one with: dashboard collector add --help",
  });
}

/** Those of collectors would only repeat the table. */
function indicatorLine(indicators: Indicator[]): string {
  const others = indicators.filter((it) => isVisible(it) && !it.managed_by_collector);
  const describe = ({ status, label }: Indicator) => `${glyphOf(status) || `${status}:`} ${label}`;
  return printable(others.map(describe).join("   "));
}

export function overviewText(overview: Overview): string {
  const problems = overview.problems.flatMap((problem) => problem.split("\n"));
  return [
    serviceLine(overview),
    problems.map((line) => paint("red", printable(line))).join("\n"),
    collectorTable(overview.collectors.filter((it) => isWorthARow(it.name, it.state))),
    collectorNotes(overview),
    overview.processes.length > 0 && formatTable(processTable(overview.processes, true)),
    processNotes(overview),
    indicatorLine(overview.indicators),
  ].filter(Boolean).join("\n\n");
}
