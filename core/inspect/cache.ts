// The service's latest scan at each tier, so that a page's many requests share one.
import type { Runtime } from "../../runtime/types.ts";
import { Inspection } from "./inspection.ts";
import type { Tier } from "./levels.ts";

const latest = new Map<Tier, Inspection>();

export function freshInspection(runtime: Runtime, tier: Tier, deep = false): Inspection {
  const inspection = new Inspection(runtime, { tier, deep });
  latest.set(tier, inspection);
  return inspection;
}

/** The scan that is on show, however old. */
export function latestInspection(runtime: Runtime, tier: Tier): Inspection {
  return latest.get(tier) ?? freshInspection(runtime, tier);
}

function environmentKey({ cwd, layers, env }: Runtime): string {
  return JSON.stringify([cwd, layers, env]);
}

/** The latest scan while it is fresh and the environment is the same. Never starts a deep one. */
export function cachedInspection(runtime: Runtime, tier: Tier): Inspection {
  const known = latest.get(tier);
  const holds = known?.isFresh && environmentKey(known.runtime) === environmentKey(runtime);
  return holds ? known : freshInspection(runtime, tier);
}
