import type { Runtime } from "../../runtime/types.ts";
import { Inspection } from "./inspection.ts";
import type { Tier } from "./levels.ts";

function environmentKey({ cwd, layers, env }: Runtime): string {
  return JSON.stringify([cwd, layers, env]);
}

/** The latest scan at each tier, so that a page's many requests share one. */
export class RecentInspections {
  private readonly byTier = new Map<Tier, Inspection>();

  /** Starts a new scan. */
  fresh(runtime: Runtime, tier: Tier, deep = false): Inspection {
    const inspection = new Inspection(runtime, { tier, deep });
    this.byTier.set(tier, inspection);
    return inspection;
  }

  /** The scan that open pages show, however old. */
  latest(runtime: Runtime, tier: Tier): Inspection {
    return this.byTier.get(tier) ?? this.fresh(runtime, tier);
  }

  /** The latest scan while it is fresh and the environment is the same. Never starts a deep one. */
  current(runtime: Runtime, tier: Tier): Inspection {
    const known = this.byTier.get(tier);
    const isValid = known?.isFresh && environmentKey(known.runtime) === environmentKey(runtime);
    return isValid ? known : this.fresh(runtime, tier);
  }
}
