import { attempt } from "../../runtime/errors.ts";
import { stateLayers } from "../../runtime/layers/watched.ts";
import type { Runtime } from "../../runtime/types.ts";
import { DOCKER_ANSWER_SECONDS, dockerChanges, dockerIndicator } from "../indicators/docker.ts";
import {
  NEVER,
  type PromptStyle,
  type Segment,
  segmentOf,
} from "../indicators/prepared/segments.ts";
import { isVisible } from "../indicators/record.ts";
import { storedByLayer, storedIndicators } from "../indicators/store.ts";
import { cachedSources, refreshSources, type SourceReader } from "./sources.ts";
import { IndicatorSpec } from "../indicators/prepared/spec.ts";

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
