import { type ProcessState, type ProcessStatus, processUrl } from "../../core/processes/state.ts";
import { maskCredentials } from "../../core/redact/secrets.ts";
import { processJson } from "../../core/snapshot/json.ts";
import { basename } from "../../runtime/path.ts";
import { type Style, warn } from "../frame/output.ts";
import { type Format, report } from "../frame/report.ts";
import { Styled, type Table } from "../frame/table.ts";

const STATE_CELLS: Record<ProcessState, [Style, string]> = {
  waiting: ["dim", "· waiting"],
  starting: ["cyan", "… starting"],
  ready: ["green", "✓ ready"],
  unhealthy: ["red", "✗ unhealthy"],
  restarting: ["yellow", "! restarting"],
  exited: ["dim", "· finished"],
  failed: ["red", "✗ failed"],
};

export function maskedProcessJson(status: ProcessStatus) {
  return { ...processJson(status), command: maskCredentials(status.command) };
}

export function processTable(statuses: ProcessStatus[], withProject = false): Table {
  return {
    head: ["Process", "State", "Address", "PID", ...withProject ? ["Project"] : []],
    rows: statuses.map((status) => [
      status.name,
      new Styled(...STATE_CELLS[status.state]),
      processUrl(status),
      status.pid,
      ...withProject ? [basename(status.project)] : [],
    ]),
  };
}

export function reportProcesses(
  statuses: ProcessStatus[],
  started: string[],
  format: Format = "table",
): void {
  const value = statuses.map((status) => ({
    ...maskedProcessJson(status),
    started: started.includes(status.name),
  }));
  report(value, format, () => processTable(statuses));
  if (started.length === 0 && format === "table") {
    warn("These were up already, so nothing was started.");
  }
}
