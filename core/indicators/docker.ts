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
