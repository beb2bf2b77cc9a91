// What serve, stop and restart print.
import { toFlag } from "../../runtime/json.ts";
import type { Receipt } from "../daemon/protocol.ts";
import { webAddress } from "../daemon/web-settings.ts";
import { warn } from "../frame/output.ts";
import { type Format, report } from "../frame/report.ts";
import { Styled, type Table } from "../frame/table.ts";
import type { Target } from "./lifecycle.ts";

interface PartReport {
  status: string;
  pid?: number | null;
}

type CollectorReport = PartReport & { name: string };

function partsTable(web: PartReport | undefined, collectors: CollectorReport[]): Table {
  const row = (part: string, { status, pid }: PartReport) => {
    return [part, new Styled(status === "not running" ? "dim" : "green", status), pid];
  };
  return {
    head: ["Part", "Status", "PID"],
    rows: [
      ...web ? [row("web", web)] : [],
      ...collectors.map((collector) => row(`collector ${collector.name}`, collector)),
    ],
  };
}

/** On stderr, so that JSON on stdout stays whole. */
export function tellOfStart({ problems, web }: Receipt, hasWeb = true): void {
  problems.forEach((problem) => warn(problem));
  if (web && hasWeb) warn(`Your dashboard: ${webAddress(web)}/system/overview`);
}

export function servedValue({ pid, web, started }: Receipt) {
  const { host, port, workers, ssl } = web!;
  const collectors = started.map((name) => ({ name, pid }));
  return { host, port, workers, ssl: toFlag(ssl), pid, collectors };
}

export function reportServed(receipt: Receipt, format: Format | undefined): void {
  const running = { status: "running", pid: receipt.pid };
  const collectors = receipt.started.map((name) => ({ name, ...running }));
  report(servedValue(receipt), format, () => partsTable(running, collectors));
  tellOfStart(receipt);
}

export function reportAction(
  action: "stop" | "restart",
  { scope, name }: Target,
  receipt: Receipt | null,
  format: Format = "table",
): void {
  const status = action === "stop" ? "stopped" : "restarted";
  const names = (action === "stop" ? receipt?.stopped.collectors : receipt?.started) ?? [];
  const collectors: CollectorReport[] = names.map((name) => ({ name, status, pid: receipt!.pid }));
  if (scope === "collector") {
    const target = name ?? "all";
    if (collectors.length === 0) collectors.push({ name: target, status: "not running" });
    return report(
      { action, scope, target, collectors },
      format,
      () => partsTable(undefined, collectors),
    );
  }
  const pid = receipt && (action === "restart" || receipt.stopped.web) ? receipt.pid : null;
  const web = { status, pid };
  const value = { action, scope, target: "dashboard", collectors, web, web_pid: pid };
  report(value, format, () => partsTable(pid ? web : { status: "not running" }, collectors));
}
