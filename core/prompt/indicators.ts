import { attempt } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { dockerIndicator, isDockerRecordDue } from "../indicators/docker.ts";
import { storedByLayer } from "../indicators/store.ts";
import { NEVER, type PromptStyle, type Segment } from "./segments.ts";
import { cachedSources } from "./sources.ts";
import { IndicatorSpec } from "./spec.ts";

export interface PromptIndicators {
  segments: Segment[];
  /** Absent when the config or the state could not be read. */
  spec?: IndicatorSpec;
}

/** A prompt is always drawn: from what is stored if the config is broken, else with none. */
export async function promptIndicators(
  runtime: Runtime,
  style: PromptStyle,
): Promise<PromptIndicators> {
  const records = attempt(() => storedByLayer(runtime).flat());
  if (!records) return { segments: [] };
  const docker = dockerIndicator(runtime);
  if (isDockerRecordDue(docker, records)) {
    const { putIndicators } = await import("../indicators/write.ts");
    attempt(() => putIndicators(runtime, [docker]));
  }
  let sources = attempt(() => cachedSources(runtime));
  if (!sources) {
    const { readSources, segmentsWithoutConfig } = await import("./from-config.ts");
    sources = attempt(() => readSources(runtime));
    if (!sources) return { segments: segmentsWithoutConfig(runtime, style) };
  }
  const { layers } = runtime;
  const spec = new IndicatorSpec({
    layers,
    look: style,
    owners: sources,
    docker: { ...docker, updated_at: NEVER },
  });
  return { spec, segments: spec.rowsFrom(records) };
}
