// Collectors in Prometheus' text format.
import type { CollectorSummary } from "./summary.ts";

interface Gauge {
  name: string;
  help: string;
  /** Null leaves the collector out. */
  read(collector: CollectorSummary): number | null | Sample[];
}

/** One of several lines of a collector, told apart by more labels. */
type Sample = [labels: Record<string, string>, value: number];

const STATES = ["ok", "warn", "error"];

function seconds(milliseconds: number | null): number | null {
  return milliseconds === null ? null : milliseconds / 1000;
}

const GAUGES: Gauge[] = [
  {
    name: "up",
    help: "Whether the state is ok or warn.",
    read: ({ state }) => state === "missing" ? null : Number(state !== "error"),
  },
  {
    name: "state",
    help: "1 for the state that the collector is in, and 0 for the others.",
    read: ({ state }) =>
      state === "missing" ? null : STATES.map((it) => [{ state: it }, Number(it === state)]),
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
  {
    name: "named_value",
    help: "Each value that the last run reported.",
    read: ({ values }) => values.map(({ name, unit, value }) => [{ name, unit }, value]),
  },
];

function labelValue(text: string): string {
  return text.replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n");
}

function gaugeLines(gauge: Gauge, collectors: CollectorSummary[]): string[] {
  const metric = `dashboard_collector_${gauge.name}`;
  const lines = collectors.flatMap((collector) => {
    const reading = gauge.read(collector) ?? [];
    const samples: Sample[] = Array.isArray(reading) ? reading : [[{}, reading]];
    return samples.map(([labels, value]) => {
      const pairs = Object.entries({ collector: collector.name, ...labels })
        .map(([name, text]) => `${name}="${labelValue(text)}"`);
      return `${metric}{${pairs.join(",")}} ${value}`;
    });
  });
  return [`# HELP ${metric} ${gauge.help}`, `# TYPE ${metric} gauge`, ...lines];
}

export function formatMetrics(collectors: CollectorSummary[]): string {
  const enabled = collectors.filter(({ disabled }) => !disabled);
  return `${GAUGES.flatMap((gauge) => gaugeLines(gauge, enabled)).join("\n")}\n`;
}
