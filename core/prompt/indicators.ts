import { loadConfig } from "../../runtime/config/load.ts";
import { explain } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listIndicators, storedIndicators } from "../indicators/list.ts";
import { isVisible } from "../indicators/record.ts";
import { refreshDocker } from "../indicators/refresh-docker.ts";
import { Plan, planData } from "./plan.ts";
import { type Look, type Segment, segmentOf } from "./segments.ts";

export interface PromptIndicators {
  segments: Segment[];
  /** Absent when the config or the state could not be read. */
  plan?: Plan;
}

/** The result, or nothing after a failure that is the user's or the machine's to mend. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (explain(error)) return undefined;
    throw error;
  }
}

/** A prompt is always drawn: from what is stored if the config is broken, else with none. */
export function promptIndicators(runtime: Runtime, look: Look): PromptIndicators {
  attempt(() => refreshDocker(runtime));
  const planned = attempt(() => {
    const config = loadConfig(runtime);
    const plan = new Plan(planData(runtime, config, look));
    return { plan, segments: plan.rowsFrom(listIndicators(runtime, config)) };
  });
  if (planned) return planned;
  const stored = attempt(() => storedIndicators(runtime)) ?? [];
  return { segments: stored.filter(isVisible).map((indicator) => segmentOf(indicator, look)) };
}
