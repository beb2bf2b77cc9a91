import { attempt } from "../../runtime/errors.ts";
import type { Runtime } from "../../runtime/types.ts";
import { dockerIndicator, isDockerRecordDue } from "../indicators/docker.ts";
import { storedByLayer } from "../indicators/store.ts";
import { type Look, NEVER, type Segment } from "./segments.ts";
import { recallOwners } from "./sources.ts";
import { Plan } from "./spec.ts";

export interface PromptIndicators {
  segments: Segment[];
  /** Absent when the config or the state could not be read. */
  plan?: Plan;
}

/** A prompt is always drawn: from what is stored if the config is broken, else with none. */
export async function promptIndicators(runtime: Runtime, look: Look): Promise<PromptIndicators> {
  const records = attempt(() => storedByLayer(runtime).flat());
  if (!records) return { segments: [] };
  const docker = dockerIndicator(runtime);
  if (isDockerRecordDue(docker, records)) {
    const { putIndicators } = await import("../indicators/write.ts");
    attempt(() => putIndicators(runtime, [docker]));
  }
  let owners = attempt(() => recallOwners(runtime));
  if (!owners) {
    const { learnOwners, segmentsWithoutConfig } = await import("./from-config.ts");
    owners = attempt(() => learnOwners(runtime));
    if (!owners) return { segments: segmentsWithoutConfig(runtime, look) };
  }
  const { layers } = runtime;
  const plan = new Plan({ layers, look, owners, docker: { ...docker, updated_at: NEVER } });
  return { plan, segments: plan.rowsFrom(records) };
}
