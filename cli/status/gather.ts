// What `dashboard status` knows: the service, the collectors and the hand-made indicators.
import { appliesHere, type Collector, listCollectors } from "../../core/collectors/definitions.ts";
import { listIndicators } from "../../core/collectors/indicators.ts";
import { type CollectorSummary, type Loop, summarize } from "../../core/collectors/mod.ts";
import { configProblem, keyWarnings } from "../../core/collectors/scheduling.ts";
import type { Indicator } from "../../core/indicators/mod.ts";
import { listProcesses, type ProcessStatus } from "../../core/processes/state.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import type { Config } from "../../runtime/config/schema.ts";
import { attempt, explain } from "../../runtime/errors.ts";
import { stateFolders } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { sendRequestTo } from "../daemon/client.ts";
import type { ControlRequest, ControlResponse } from "../daemon/protocol.ts";
import { webAddress } from "../daemon/web-settings.ts";
import { processJson } from "../processes/report.ts";

const RECENT_RUNS = 12;

export interface CollectorRow extends CollectorSummary {
  looping: boolean;
  nextRunAt: number | null;
  /** It runs in each watched project, and this folder is in none. */
  runsElsewhere: boolean;
}

export interface Overview {
  /** Null when no service runs. */
  pid: number | null;
  /** Null when the web service does not run. */
  url: string | null;
  collectors: CollectorRow[];
  processes: ProcessStatus[];
  indicators: Indicator[];
  problems: string[];
}

/** A project sees the results of the layers above it, and so their service too. */
export async function nearestService(runtime: Runtime, request: ControlRequest = {}) {
  for (const folder of stateFolders(runtime).toReversed()) {
    const response = await sendRequestTo(folder, request);
    if (response) return response;
  }
  return null;
}

/** The service's loops whose results this folder sees. */
export function loopsFor({ watchedProject }: Runtime, service: ControlResponse | null): Loop[] {
  const ofProject = service?.projectLoops?.filter(({ project }) => project === watchedProject);
  return [...service?.loops ?? [], ...ofProject ?? []];
}

export async function gatherOverview(runtime: Runtime): Promise<Overview> {
  const problems: string[] = [];
  const note = (error: unknown) => {
    problems.push(explain(error) ?? Deno.inspect(error));
    return null;
  };
  const service = await nearestService(runtime).catch(note);
  const config: Config | null = await Promise.try(() => loadConfig(runtime)).catch(note);
  const loops = new Map(loopsFor(runtime, service).map(({ name, nextRunAt }) => [name, nextRunAt]));
  // With a broken config, the loops that still run are all that is known.
  const collectors: Collector[] = config
    ? listCollectors(runtime, config)
    : [...loops.keys()].map((name) => ({ name, schedule: "last good config" }));
  const rows = collectors.map((collector) => ({
    ...summarize(runtime, collector, RECENT_RUNS),
    looping: loops.has(collector.name),
    nextRunAt: loops.get(collector.name) ?? null,
    runsElsewhere: !appliesHere(runtime, collector),
  }));
  const enabled = config ? collectors.filter((_, index) => !rows[index].disabled) : [];
  problems.push(...service?.problems ?? []);
  problems.push(
    ...enabled.flatMap((it) => configProblem(it) ?? []),
    ...enabled.flatMap(keyWarnings),
  );
  return {
    pid: service?.pid ?? null,
    url: service?.web ? webAddress(service.web) : null,
    collectors: rows,
    processes: attempt(() => listProcesses(runtime)) ?? [],
    indicators: config ? listIndicators(runtime, config) : [],
    problems: [...new Set(problems)],
  };
}

export function overviewJson({ pid, url, collectors, processes, indicators, problems }: Overview) {
  return {
    running: pid !== null,
    pid,
    url,
    problems,
    collectors: collectors.filter((row) => !row.runsElsewhere).map((row) => ({
      name: row.name,
      state: row.state,
      disabled: row.disabled,
      looping: row.looping,
      running: row.running,
      schedule: row.schedule,
      exit_code: row.exitCode,
      timed_out: row.timedOut,
      value: row.value,
      values: row.values,
      message: row.message,
      overdue: row.overdue,
      notify_error: row.notifyError,
      duration_ms: row.durationMs,
      last_run_at: row.lastRunAt,
      last_success_at: row.lastSuccessAt,
      next_run_at: row.nextRunAt,
    })),
    processes: processes.map(processJson),
    indicators: indicators.map(({ name, label, icon, status }) => ({ name, label, icon, status })),
  };
}
