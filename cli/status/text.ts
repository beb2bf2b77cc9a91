import { HOUSEKEEPER } from "../../core/collectors/definitions.ts";
import type { HistoryEntry } from "../../core/collectors/history/runs.ts";
import { valueInWords } from "../../core/collectors/results/result.ts";
import { type Indicator, isVisible } from "../../core/indicators/record.ts";
import { glyphOf } from "../../core/indicators/status-words.ts";
import type { CollectorState } from "../../core/snapshot/collectors.ts";
import { spanInWords } from "../../runtime/text/durations.ts";
import { sparkline, STATE_LOOKS, stateCell, timeCell } from "../collectors/tables.ts";
import { paint, printable } from "../frame/output.ts";
import { formatTable, Styled } from "../frame/table.ts";
import { processTable } from "../processes/report.ts";
import { collectorNotes, processNotes } from "./notes.ts";
import type { Overview } from "./overview.ts";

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

function isWorthARow({ name, state }: CollectorState): boolean {
  return name !== HOUSEKEEPER || state === "error";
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
    collectorTable(overview.collectors.filter(isWorthARow)),
    collectorNotes(overview),
    overview.processes.length > 0 && formatTable(processTable(overview.processes, true)),
    processNotes(overview),
    indicatorLine(overview.indicators),
  ].filter(Boolean).join("\n\n");
}
