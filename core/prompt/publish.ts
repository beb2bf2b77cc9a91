// Every change of an indicator goes through here, so that open shells show it at their next prompt.
import type { Runtime } from "../../runtime/types.ts";
import type { Indicator } from "../indicators/mod.ts";
import { changeIndicators, type IndicatorChanges } from "../indicators/write.ts";
import { updatePreparedPrompts } from "./update-prepared.ts";

export function publishIndicators(runtime: Runtime, plan: () => IndicatorChanges): void {
  const changed = changeIndicators(runtime, plan);
  if (changed.length > 0) updatePreparedPrompts(runtime, changed);
}

export function putIndicators(runtime: Runtime, records: Indicator[]): void {
  publishIndicators(runtime, () => ({ put: records }));
}
