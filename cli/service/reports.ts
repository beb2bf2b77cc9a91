// What serve, stop and restart print.
import type { ServiceState, Started, Stopped } from "../../core/service/verbs.ts";
import { toFlag } from "../../runtime/json.ts";
import { plainNetworkWarning, webAddress } from "../daemon/web-settings.ts";
import { warn } from "../frame/output.ts";
import { type Format, report } from "../frame/report.ts";
import { Styled, type Table } from "../frame/table.ts";
import type { Restarted, Target } from "./lifecycle.ts";

interface PartReport {
  status: string;
  pid?: number | null;
}

type NamedReport = PartReport & { name: string };

function partsTable(
  web: PartReport | undefined,
  collectors: NamedReport[],
  processes: NamedReport[] = [],
): Table {
  const row = (part: string, { status, pid }: PartReport) => {
    return [part, new Styled(status === "not running" ? "dim" : "green", status), pid];
  };
  return {
    head: ["Part", "Status", "PID"],
    rows: [
      ...web ? [row("web", web)] : [],
      ...collectors.map((collector) => row(`collector ${collector.name}`, collector)),
      ...processes.map((process) => row(`process ${process.name}`, process)),
    ],
  };
}

/** On stderr, so that JSON on stdout stays whole. */
export function printStartNotices({ problems, web }: ServiceState, hasWeb = true): void {
  problems.forEach((problem) => warn(problem));
  if (!web || !hasWeb) return;
  warn(`Your dashboard: ${webAddress(web)}/system/overview`);
  const exposure = plainNetworkWarning(web);
  if (exposure) warn(exposure);
}

export function servedValue({ pid, web, collectors: names }: Started) {
  const { host, port, workers, ssl } = web!;
  const collectors = names.map((name) => ({ name, pid }));
  return { host, port, workers, ssl: toFlag(ssl), pid, collectors };
}

export function reportServed(response: Started, format: Format | undefined): void {
  const running = { status: "running", pid: response.pid };
  const collectors = response.collectors.map((name) => ({ name, ...running }));
  report(servedValue(response), format, () => partsTable(running, collectors));
  printStartNotices(response);
}

/** `alsoStopped` are dev processes that ran under another service than the one that answered. */
export function reportAction(
  action: "stop" | "restart",
  { scope, name }: Target,
  response: Stopped | Restarted | null,
  format: Format = "table",
  alsoStopped: string[] = [],
): void {
  const status = action === "stop" ? "stopped" : "restarted";
  const names = response?.collectors ?? [];
  const collectors: NamedReport[] = names.map((name) => ({ name, status, pid: response!.pid }));
  if (scope === "collector") {
    const target = name ?? "all";
    if (collectors.length === 0) collectors.push({ name: target, status: "not running" });
    return report(
      { action, scope, target, collectors },
      format,
      () => partsTable(undefined, collectors),
    );
  }
  const pid = response?.web ? response.pid : null;
  const processes = [...alsoStopped, ...response?.processes ?? []].map((name) => ({
    name,
    status,
  }));
  const webRow = { status: pid ? status : "not running", pid };
  // Scripts expect "stopped" in the JSON even when nothing ran.
  const web = action === "stop" ? { status, pid } : webRow;
  const value = { action, scope, target: "dashboard", collectors, web, web_pid: pid };
  report(value, format, () => partsTable(webRow, collectors, processes));
}
