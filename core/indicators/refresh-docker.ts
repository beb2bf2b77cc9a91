import type { Runtime } from "../../runtime/types.ts";
import { dockerIndicator } from "./docker.ts";
import { storedIndicator } from "./store.ts";
import { putIndicators } from "./write.ts";

/** Well within the age at which the prompt calls an indicator stale. */
const REWRITE_AFTER_SECONDS = 60;

/** For the prompt, before it lists: writes only when the stored record is wrong or ageing. */
export function refreshDocker(runtime: Runtime): void {
  const stored = storedIndicator(runtime, "docker");
  if (stored?.managed_by_collector) return;
  const fresh = dockerIndicator(runtime);
  const isCurrent = stored?.status === fresh.status &&
    fresh.updated_at - stored.updated_at < REWRITE_AFTER_SECONDS;
  if (!isCurrent) putIndicators(runtime, [fresh]);
}
