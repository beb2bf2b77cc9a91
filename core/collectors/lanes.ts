// Bounds how many runs are active, without letting hung ones starve the rest. A run starts in the
// quick lane and moves to the slow one when it lasts; a collector that was slow last time queues
// for the slow lane, and so never stands in a quick one's way.

export interface LaneLimits {
  quick: number;
  slow: number;
  /** Runs that move over can overfill the slow lane, but never beyond this, both lanes together. */
  total: number;
  /** How long a run may stay in the quick lane. */
  quickMs: number;
}

export const LANE_LIMITS: LaneLimits = { quick: 32, slow: 256, total: 512, quickMs: 250 };

type Lane = "quick" | "slow";

export class Lanes {
  private readonly active = { quick: 0, slow: 0 };
  private readonly waiting = { quick: new Set<() => void>(), slow: new Set<() => void>() };

  constructor(private readonly limits = LANE_LIMITS) {}

  /** Does `work` when there is room, unless aborted first. Tells whether it was slow. */
  async run(wasSlow: boolean, signal: AbortSignal, work: () => Promise<void>): Promise<boolean> {
    let lane: Lane = wasSlow ? "slow" : "quick";
    if (!await this.enter(lane, signal)) return wasSlow;
    let isSlow = false;
    const timer = setTimeout(() => {
      isSlow = true;
      this.active.slow++;
      this.leave(lane);
      lane = "slow";
    }, this.limits.quickMs);
    try {
      await work();
      return isSlow;
    } finally {
      clearTimeout(timer);
      this.leave(lane);
    }
  }

  private enter(lane: Lane, signal: AbortSignal): Promise<boolean> {
    return new Promise((resolve) => {
      const giveUp = () => resolve(!this.waiting[lane].delete(admit));
      const admit = () => {
        signal.removeEventListener("abort", giveUp);
        resolve(true);
      };
      signal.addEventListener("abort", giveUp);
      this.waiting[lane].add(admit);
      this.admitWaiting();
    });
  }

  private leave(lane: Lane): void {
    this.active[lane]--;
    this.admitWaiting();
  }

  private admitWaiting(): void {
    const { active, limits } = this;
    for (const lane of ["quick", "slow"] as const) {
      for (const admit of this.waiting[lane]) {
        if (active[lane] >= limits[lane] || active.quick + active.slow >= limits.total) break;
        this.waiting[lane].delete(admit);
        active[lane]++;
        admit();
      }
    }
  }
}
