// Collectors in Prometheus' text format.
import type { CollectorSummary } from "./summary.ts";

interface Gauge {
  name: string;
  help: string;
  /** Null leaves the collector out. */
  read(collector: CollectorSummary): number | null;
}

function seconds(milliseconds: number | null): number | null {
  return milliseconds === null ? null : milliseconds / 1000;
}

const GAUGES: Gauge[] = [
  {
    name: "up",
    help: "Whether the last run succeeded.",
    read: ({ state }) => state === "missing" ? null : Number(state === "ok"),
  },
  { name: "running", help: "Whether a run is active.", read: ({ running }) => Number(running) },
  { name: "exit_code", help: "The last run's exit code.", read: ({ exitCode }) => exitCode },
  {
    name: "duration_seconds",
    help: "How long the last run took.",
    read: ({ durationMs }) => seconds(durationMs),
  },
  {
    name: "last_run_timestamp_seconds",
    help: "When the last run ended.",
    read: ({ lastRunAt }) => seconds(lastRunAt),
  },
  {
    name: "last_success_timestamp_seconds",
    help: "When a run last succeeded.",
    read: ({ lastSuccessAt }) => seconds(lastSuccessAt),
  },
  { name: "value", help: "The number that the last run printed.", read: ({ value }) => value },
];

function labelValue(text: string): string {
  return text.replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n");
}

function gaugeLines(gauge: Gauge, collectors: CollectorSummary[]): string[] {
  const metric = `dashboard_collector_${gauge.name}`;
  const samples = collectors.flatMap((collector) => {
    const value = gauge.read(collector);
    return value === null ? [] : `${metric}{collector="${labelValue(collector.name)}"} ${value}`;
  });
  return [`# HELP ${metric} ${gauge.help}`, `# TYPE ${metric} gauge`, ...samples];
}

export function formatMetrics(collectors: CollectorSummary[]): string {
  const enabled = collectors.filter(({ disabled }) => !disabled);
  return `${GAUGES.flatMap((gauge) => gaugeLines(gauge, enabled)).join("\n")}\n`;
}
