import { findProgram } from "../../runtime/programs/find.ts";
import { epochSeconds } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { Indicator } from "./record.ts";

export function dockerIndicator({ env }: Runtime): Indicator {
  const isInstalled = findProgram("docker", env) !== null;
  return {
    name: "docker",
    label: "Docker",
    icon: "🐳",
    status: isInstalled ? "ok" : "missing",
    page_status_icon: isInstalled ? "&#x1F7E2;" : "&#x1F534;",
    priority: 20,
    prompt_visible: 1,
    updated_at: epochSeconds(),
  };
}

/** Well within the age at which the prompt calls an indicator stale. */
const REWRITE_AFTER_SECONDS = 60;

/** Whether the stored record is wrong or ageing. One that a collector owns is left to it. */
export function isDockerRecordDue(fresh: Indicator, records: Indicator[]): boolean {
  const stored = records.findLast(({ name }) => name === fresh.name);
  if (stored?.managed_by_collector) return false;
  return stored?.status !== fresh.status ||
    fresh.updated_at - stored.updated_at >= REWRITE_AFTER_SECONDS;
}
