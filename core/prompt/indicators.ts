import { configSources, stampOfSources } from "../../runtime/config/sources.ts";
import { attempt } from "../../runtime/errors.ts";
import { VERSION } from "../../runtime/executable/version.ts";
import { readStoredJson, writeJson } from "../../runtime/files/store.ts";
import { isObject, toJson } from "../../runtime/json.ts";
import { stateLayers } from "../../runtime/layers/watched.ts";
import { join } from "../../runtime/path.ts";
import { labelledStateFolder, stateFolders } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { DOCKER_ANSWER_SECONDS, dockerChanges, dockerIndicator } from "../indicators/docker.ts";
import {
  NEVER,
  type PromptStyle,
  type Segment,
  segmentOf,
} from "../indicators/prepared/segments.ts";
import { type IndicatorSources, isVisible } from "../indicators/record.ts";
import { storedByLayer, storedIndicators } from "../indicators/store.ts";
import { IndicatorSpec } from "../indicators/prepared/spec.ts";

// Which collectors own an indicator. Loading and checking the config is a fifth of a prompt's own
// time, so the answer is kept in the state folder for as long as the config files are unchanged.

const SOURCES_FILE = "indicator-owners.json";

/** Names all that the sources depend on. */
function sourcesStamp(runtime: Runtime): string {
  const selection = runtime.env.DEVELOPER_DASHBOARD_CHECKERS ?? "";
  const files = stampOfSources(configSources(runtime));
  return [VERSION, selection, Boolean(runtime.watchedProject), files].join("\n");
}

function cachedSources(runtime: Runtime): IndicatorSources | undefined {
  const known = readStoredJson(join(stateFolders(runtime).at(-1)!, SOURCES_FILE));
  const isCurrent = isObject(known) && known.stamp === sourcesStamp(runtime);
  return isCurrent && Array.isArray(known.owners) ? known.owners : undefined;
}

/** Reads the sources from the config. It is passed in so that it is loaded only when needed. */
type SourceReader = () => Promise<(runtime: Runtime) => IndicatorSources>;

/** Undefined while the config is broken. */
async function refreshSources(runtime: Runtime, load: SourceReader) {
  const read = await load();
  const stamp = attempt(() => sourcesStamp(runtime));
  const owners = attempt(() => read(runtime));
  if (!owners) return undefined;
  attempt(() => {
    const file = join(labelledStateFolder(runtime), SOURCES_FILE);
    writeJson(file, { stamp, owners }, { volatile: true });
  });
  // With its keys in the stored order, or the next prompt would prepare a second file for it.
  return JSON.parse(toJson(owners)) as IndicatorSources;
}

export interface PromptIndicators {
  segments: Segment[];
  /** Absent when the config or the state could not be read. */
  spec?: IndicatorSpec;
  /** The epoch second at which Docker must be asked again. */
  until?: number;
}

/** A prompt is always drawn: from what is stored if the config is broken, else with none. */
export async function promptIndicators(
  runtime: Runtime,
  style: PromptStyle,
  load: SourceReader,
): Promise<PromptIndicators> {
  const records = attempt(() => storedByLayer(runtime).flat());
  if (!records) return { segments: [] };
  const docker = await dockerIndicator(runtime);
  const changes = dockerChanges(docker, records);
  if (changes) {
    const { changeIndicators } = await import("../indicators/write.ts");
    attempt(() => changeIndicators(runtime, () => changes));
  }
  const sources = attempt(() => cachedSources(runtime)) ?? await refreshSources(runtime, load);
  if (!sources) {
    const stored = attempt(() => storedIndicators(runtime)) ?? [];
    return { segments: stored.filter(isVisible).map((indicator) => segmentOf(indicator, style)) };
  }
  const hasCron = sources.some(([, source]) => typeof source?.runs === "string");
  const cron = hasCron ? await import("../indicators/cron.ts") : undefined;
  const spec = new IndicatorSpec({
    layers: stateLayers(runtime),
    style,
    sources,
    docker: docker && { ...docker, updated_at: NEVER },
  }, cron?.cronRunAfter);
  const until = docker ? docker.updated_at + DOCKER_ANSWER_SECONDS : undefined;
  return { spec, segments: spec.rowsFrom(records), until };
}
