// Templates run in the service's own thread, so their time and memory are limited.
import { LimitError } from "./errors.ts";

export const LIMITS = {
  /** Directives or brackets inside one another, and templates or macros calling one another. */
  depth: 100,
  whileRounds: 1000,
  listItems: 500_000,
  textLength: 16_000_000,
  /** Roughly the bytes of all that one render builds. */
  memory: 256_000_000,
  workMs: 3000,
  patternMs: 500,
  patternLength: 4000,
  outsideCalls: 1000,
};

const TURN_MS = 10;

export function checkTextLength(length: number): void {
  if (length <= LIMITS.textLength) return;
  throw new LimitError(`the text grew beyond ${LIMITS.textLength} characters`);
}

export function checkListLength(length: number): void {
  if (length <= LIMITS.listItems) return;
  throw new LimitError(`a list grew beyond ${LIMITS.listItems} items`);
}

export function checkPieceCount(count: number): void {
  if (count <= LIMITS.listItems) return;
  throw new LimitError(`a text has more than ${LIMITS.listItems} parts to rewrite`);
}

/** What one render has spent. */
export class Budget {
  private turnStart = Date.now();
  private workedMs = 0;
  private memory = 0;
  private outsideCalls = 0;

  spendMemory(bytes: number): void {
    this.memory += bytes;
    if (this.memory > LIMITS.memory) throw new LimitError("the template builds too much data");
  }

  checkTime(): void {
    if (this.workedMs + Date.now() - this.turnStart <= LIMITS.workMs) return;
    throw new LimitError(`the template was still working after ${LIMITS.workMs / 1000} seconds`);
  }

  /** Lets other requests be served when this render has had the thread for a while. */
  yieldIfDue(): Promise<void> | undefined {
    if (Date.now() - this.turnStart < TURN_MS) return undefined;
    this.checkTime();
    return this.untimed(new Promise((resolve) => setTimeout(resolve)));
  }

  /** Waits for work done elsewhere, which has a deadline of its own. */
  waitFor<T>(start: () => Promise<T>): Promise<T> {
    if (++this.outsideCalls > LIMITS.outsideCalls) {
      throw new LimitError(`the template called code more than ${LIMITS.outsideCalls} times`);
    }
    return this.untimed(start());
  }

  /** For the many small calls of Perl's subs and objects, which only that deadline limits. */
  async untimed<T>(work: Promise<T>): Promise<T> {
    this.workedMs += Date.now() - this.turnStart;
    try {
      return await work;
    } finally {
      this.turnStart = Date.now();
    }
  }
}
