// Which script hosts there are. Quick jobs take turns in a few; slow ones get more started.
import type { Env } from "../../runtime/types.ts";
import { ScriptHost } from "./host-process.ts";

// Patience is counted in reviews, not by the clock, which also runs while this thread is held up.
const REVIEW_MS = 15;
const REVIEWS_BEFORE_GROWTH = 3;
const MOST_STARTS_AT_ONCE = 4;
const MOST_HOSTS = 64;
const WARM_IDLE_MS = 120_000;
const SPARE_IDLE_MS = 10_000;

type Timer = ReturnType<typeof setTimeout>;

export interface Claim {
  /** The environment for a host that has to be started. */
  env: Env;
  grant(host: ScriptHost): void;
  refuse(error: unknown): void;
}

export class Hosts {
  size = 1;
  /** Those that are on their way out too. */
  private readonly all = new Set<ScriptHost>();
  private readonly starting = new Set<ScriptHost>();
  private readonly busy = new Set<ScriptHost>();
  /** Each resting host, the latest last, with the timer that ends it. */
  private readonly idle = new Map<ScriptHost, Timer>();
  private readonly waiting = new Set<Claim>();
  private nextReview?: Timer;
  private reviewsWithoutProgress = 0;

  claim(claim: Claim): void {
    this.waiting.add(claim);
    this.assign();
  }

  withdraw(claim: Claim): void {
    this.waiting.delete(claim);
  }

  /** Takes back a host that is fit for another job. */
  release(host: ScriptHost): void {
    if (!this.busy.delete(host) && !this.starting.delete(host)) return;
    const patience = this.idle.size < this.size ? WARM_IDLE_MS : SPARE_IDLE_MS;
    this.idle.set(host, setTimeout(() => this.retire(host), patience));
    this.assign();
  }

  retire(host: ScriptHost): void {
    this.forget(host);
    host.dismiss();
    this.assign();
  }

  async close(): Promise<void> {
    clearTimeout(this.nextReview);
    this.nextReview = undefined;
    for (const claim of this.waiting) claim.refuse(new Error("The script hosts were closed."));
    this.waiting.clear();
    await Promise.all([...this.all].map((host) => {
      const isWorking = this.busy.has(host);
      this.forget(host);
      return isWorking ? host.kill() : host.dismiss();
    }));
  }

  private forget(host: ScriptHost): void {
    clearTimeout(this.idle.get(host));
    for (const group of [this.starting, this.busy, this.idle]) group.delete(host);
  }

  private assign(): void {
    for (const claim of this.waiting) {
      // The latest is the warmest, and preferring it lets the spare ones run out of patience.
      const host = [...this.idle.keys()].at(-1);
      if (!host) break;
      this.hand(host, claim);
    }
    this.grow(this.size - this.busy.size - this.starting.size);
    if (this.waiting.size > 0) this.nextReview ??= setTimeout(() => this.review(), REVIEW_MS);
  }

  private hand(host: ScriptHost, claim: Claim): void {
    this.forget(host);
    this.busy.add(host);
    this.reviewsWithoutProgress = 0;
    this.withdraw(claim);
    claim.grant(host);
  }

  private review(): void {
    this.nextReview = undefined;
    if (this.starting.size === 0 && ++this.reviewsWithoutProgress >= REVIEWS_BEFORE_GROWTH) {
      // By doubling, since an overloaded machine looks the same, and starts only make that worse.
      const { size } = this.busy;
      this.grow(Math.min(size, MOST_STARTS_AT_ONCE, MOST_HOSTS - size));
    }
    this.assign();
  }

  /** Starts up to `count` hosts, but none that no claim is waiting for. */
  private grow(count: number): void {
    if (count <= 0) return;
    const provided = this.starting.size;
    for (const claim of [...this.waiting].slice(provided, provided + count)) {
      this.start(claim.env).catch((error) => {
        if (this.waiting.delete(claim)) claim.refuse(error);
      });
    }
  }

  private async start(env: Env): Promise<void> {
    const host = new ScriptHost(env);
    this.all.add(host);
    this.starting.add(host);
    // If anyone is waiting, the next review replaces it.
    host.ended.then(() => {
      this.all.delete(host);
      this.forget(host);
    });
    await host.started();
    this.release(host);
  }
}
