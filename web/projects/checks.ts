// The results of a project's collectors, as the overview and the project's view show them.
import {
  type Collector,
  isDisabled,
  listCollectors,
  projectCollectors,
} from "../../core/collectors/definitions.ts";
import { readOutput, summarize } from "../../core/collectors/mod.ts";
import { collectorIndicator, indicatorNameOf, storedIndicator } from "../../core/indicators/mod.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { attempt } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { firstLine } from "../overview/output.ts";

export interface Check {
  name: string;
  label: string;
  /** What its indicator shows in the prompt; null if it has none. */
  chip: string | null;
  /** A `data-state`. */
  state: string;
  /** One line from the last run. */
  note: string;
  lastRunAt: number | null;
}

function checkOf(runtime: Runtime, collector: Collector): Check {
  const { name } = collector;
  const { state, message, lastRunAt } = summarize(runtime, collector, 1);
  const { stdout, stderr } = readOutput(runtime, name);
  const stored = storedIndicator(runtime, indicatorNameOf(collector));
  const { label, icon, prompt_visible } = collectorIndicator(collector, stored);
  return {
    name,
    label,
    chip: collector.indicator && prompt_visible ? icon || label : null,
    state: state === "missing" ? "idle" : state,
    note: message || (state === "error" && firstLine(stderr)) || firstLine(stdout),
    lastRunAt,
  };
}

/** `runtime` is the project's. Fails if its config is broken. */
export function projectChecks(runtime: Runtime, ofHome: Collector[]): Check[] {
  return projectCollectors(runtime, loadConfig(runtime), ofHome)
    .filter((collector) => !isDisabled(collector))
    .map((collector) => checkOf(runtime, collector));
}

/** What `projectChecks` leaves out. A service that was started in a project has more layers. */
export function homeCollectors(runtime: Runtime): Collector[] {
  const home = { ...runtime, layers: runtime.layers.slice(0, 1), repositoryConfig: null };
  return attempt(() => listCollectors(home)) ?? [];
}
