// Which script hosts there are. Quick jobs take turns in a few; slow ones get more started.
import type { Env } from "../../runtime/types.ts";
import { ScriptHost } from "./script-host.ts";

/** When every host has been at one job for this long, those who wait get hosts of their own. */
const SLOW_JOB_MS = 40;
/** A host's first job includes its start, and more starts would only slow that down. */
const SLOW_FIRST_JOB_MS = 400;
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
  private readonly all = new Set<ScriptHost>();
  /** Each working host, with the time from which its job counts as slow. */
  private readonly busy = new Map<ScriptHost, number>();
  /** Each resting host, the latest last, with the timer that ends it. */
  private readonly idle = new Map<ScriptHost, Timer>();
  private readonly waiting = new Set<Claim>();
  private review?: Timer;

  claim(claim: Claim): void {
    this.waiting.add(claim);
    this.assign();
  }

  withdraw(claim: Claim): void {
    this.waiting.delete(claim);
  }

  /** Takes back a host that is fit for another job. */
  release(host: ScriptHost): void {
    if (!this.busy.delete(host)) return;
    const patience = this.idle.size < this.size ? WARM_IDLE_MS : SPARE_IDLE_MS;
    this.idle.set(host, setTimeout(() => this.retire(host), patience));
    this.assign();
  }

  retire(host: ScriptHost): void {
    this.forget(host);
    host.dismiss();
  }

  async close(): Promise<void> {
    clearTimeout(this.review);
    this.review = undefined;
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
    this.idle.delete(host);
    this.busy.delete(host);
    this.assign();
  }

  private assign(): void {
    for (const claim of this.waiting) {
      // The latest is the warmest, and preferring it lets the spare ones run out of patience.
      const host = [...this.idle.keys()].at(-1);
      if (host) this.hand(host, claim, SLOW_JOB_MS);
      else if (this.busy.size < this.size) this.start(claim);
      else break;
    }
    if (this.waiting.size > 0) this.review ??= setTimeout(() => this.relieve(), SLOW_JOB_MS / 2);
  }

  private relieve(): void {
    this.review = undefined;
    const now = performance.now();
    if ([...this.busy.values()].every((slowFrom) => slowFrom <= now)) {
      const room = Math.max(0, Math.min(MOST_STARTS_AT_ONCE, MOST_HOSTS - this.busy.size));
      for (const claim of [...this.waiting].slice(0, room)) this.start(claim);
    }
    this.assign();
  }

  private start(claim: Claim): void {
    try {
      const host = new ScriptHost(claim.env);
      this.all.add(host);
      host.ended.then(() => {
        this.all.delete(host);
        this.forget(host);
      });
      this.hand(host, claim, SLOW_FIRST_JOB_MS);
    } catch (error) {
      this.withdraw(claim);
      claim.refuse(error);
    }
  }

  private hand(host: ScriptHost, claim: Claim, slowAfterMs: number): void {
    clearTimeout(this.idle.get(host));
    this.idle.delete(host);
    this.busy.set(host, performance.now() + slowAfterMs);
    this.withdraw(claim);
    claim.grant(host);
  }
}
