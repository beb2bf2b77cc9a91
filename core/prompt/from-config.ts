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
import { type Look, type Segment, segmentOf } from "./segments.ts";
import { type Owners, OWNERS_FILE, ownersStamp } from "./sources.ts";

/** Reads the config, brings the stored indicators in line with it, and notes their owners. */
export function learnOwners(runtime: Runtime): Owners {
  const stamp = ownersStamp(runtime);
  const config = loadConfig(runtime);
  listIndicators(runtime, config);
  const owners: Owners = allCollectors(runtime, config)
    .filter((collector) => collector.indicator && !isDisabled(collector))
    .map(({ name, indicator }) => [
      indicatorNameOf({ name, indicator }),
      isSelected(runtime, name) ? { name, indicator } : null,
    ]);
  attempt(() => {
    const file = join(labelledStateFolder(runtime), OWNERS_FILE);
    writeJson(file, { stamp, owners }, { volatile: true });
  });
  return owners;
}

export function segmentsWithoutConfig(runtime: Runtime, look: Look): Segment[] {
  const stored = attempt(() => storedIndicators(runtime)) ?? [];
  return stored.filter(isVisible).map((indicator) => segmentOf(indicator, look));
}
