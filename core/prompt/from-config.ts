// The prompt's slow path, taken after a change of config and while the config is broken.
import { loadConfig } from "../../runtime/config/load.ts";
import { attempt } from "../../runtime/errors.ts";
import { writeJson } from "../../runtime/files/store.ts";
import { join } from "../../runtime/path.ts";
import { labelledStateFolder } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { allCollectors, isDisabled, isSelected } from "../collectors/definitions.ts";
import { listIndicators, storedIndicators } from "../collectors/indicators.ts";
import { indicatorNameOf, isVisible } from "../indicators/record.ts";
import { type PromptStyle, type Segment, segmentOf } from "./segments.ts";
import { type IndicatorSources, SOURCES_FILE, sourcesStamp } from "./sources.ts";

/** Reads the config, brings the stored indicators in line with it, and notes their owners. */
export function readSources(runtime: Runtime): IndicatorSources {
  const stamp = sourcesStamp(runtime);
  const config = loadConfig(runtime);
  listIndicators(runtime, config);
  const sources: IndicatorSources = allCollectors(runtime, config)
    .filter((collector) => collector.indicator && !isDisabled(collector))
    .map(({ name, indicator }) => [
      indicatorNameOf({ name, indicator }),
      isSelected(runtime, name) ? { name, indicator } : null,
    ]);
  attempt(() => {
    const file = join(labelledStateFolder(runtime), SOURCES_FILE);
    writeJson(file, { stamp, owners: sources }, { volatile: true });
  });
  return sources;
}

export function segmentsWithoutConfig(runtime: Runtime, style: PromptStyle): Segment[] {
  const stored = attempt(() => storedIndicators(runtime)) ?? [];
  return stored.filter(isVisible).map((indicator) => segmentOf(indicator, style));
}
