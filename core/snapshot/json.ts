// The parts of a snapshot as JSON, the same for `-o json` and for agents.
import { processLink, type ProcessStatus, processUrl } from "../processes/state.ts";
import type { CollectorState } from "./collectors.ts";
import type { ProjectState } from "./git.ts";
import { portsOf, type ProjectPort } from "./ports.ts";
import type { Snapshot } from "./snapshot.ts";

export function processesOf(processes: ProcessStatus[], path: string): ProcessStatus[] {
  return processes.filter(({ checkout }) => checkout === path);
}

export function processJson(status: ProcessStatus) {
  return { ...status, url: processUrl(status), link: processLink(status) };
}

export function projectJson(
  { commit_times: _, ...project }: ProjectState,
  { ports, processes }: Snapshot<"ports" | "processes">,
) {
  return {
    ...project,
    ports: portsOf(ports, project.path).map(({ port }) => port),
    processes: processesOf(processes, project.path).map((status) => {
      const { name, state, pid, port, crash } = status;
      return { name, state, pid, port, url: processUrl(status), crash };
    }),
  };
}

export function portJson(
  { port, pid, command, project, process, address, folder, container }: ProjectPort,
) {
  return { port, pid, command, project, process, address, folder, container };
}

/** Leaves out those that run only in other folders. */
export function collectorsJson(collectors: CollectorState[]) {
  return collectors.filter((row) => !row.runsElsewhere).map((row) => ({
    name: row.name,
    state: row.state,
    disabled: row.disabled,
    looping: row.loop !== undefined,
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
    next_run_at: row.loop?.nextRunAt ?? null,
  }));
}
