import type { HistoryEntry } from "../../core/collectors/mod.ts";
import { glyphOf, type Indicator, isVisible } from "../../core/indicators/mod.ts";
import { spanInWords } from "../../runtime/text/durations.ts";
import { stateCell, timeCell } from "../collectors/tables.ts";
import { paint, printable } from "../frame/output.ts";
import { formatTable, Styled } from "../frame/table.ts";
import { processTable } from "../processes/report.ts";
import type { CollectorRow, Overview } from "./gather.ts";

const BARS = "▁▂▃▄▅▆▇█";

function serviceLine({ pid, url }: Overview): string {
  if (pid === null) return `${paint("yellow", "○ Stopped.")} Start it with: dashboard serve`;
  const where = url ? `${url}/system/overview` : "no web listener";
  return `${paint("green", "● Running")}  ${where}  ${paint("dim", `pid ${pid}`)}`;
}

/** A failed run is a cross; a good one is a bar as high as the number that it printed. */
function recentRuns(recent: HistoryEntry[]): string {
  const values = recent.flatMap(({ ok, value }) => ok ? value ?? [] : []);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const bar = (value: number) => BARS[Math.round((value - low) / (high - low) * 7) || 0];
  return recent.map(({ ok, value }) => !ok ? "✗" : value === null ? "·" : bar(value)).join("");
}

function nextCell({ running, disabled, looping, nextRunAt, schedule }: CollectorRow): unknown {
  if (running) return new Styled("cyan", "running");
  if (disabled) return new Styled("dim", "disabled");
  if (looping) return timeCell(nextRunAt) ?? "never";
  return new Styled("dim", schedule === "manual" ? "by hand" : "stopped");
}

function collectorTable(collectors: CollectorRow[]): string {
  return formatTable({
    head: ["Collector", "State", "Last run", "Took", "Next", "Value", "Recent"],
    rows: collectors.map((row) => [
      row.name,
      stateCell(row.state, row.exitCode, row.timedOut),
      timeCell(row.lastRunAt),
      row.durationMs === null ? null : spanInWords(row.durationMs),
      nextCell(row),
      row.value,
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
    collectorTable(overview.collectors),
    overview.processes.length > 0 && formatTable(processTable(overview.processes, true)),
    indicatorLine(overview.indicators),
  ].filter(Boolean).join("\n\n");
}
