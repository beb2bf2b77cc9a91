export const MAX_FAILURES = 5;
const WINDOW_MS = 5 * 60_000;

/** Lets each address fail to log in only a few times in any five minutes. */
export class LoginThrottle {
  private readonly attempts = new Map<string, number[]>();

  /**
   * Counts an attempt as failed before it is checked, so that guesses sent side by side count
   * too. Returns the seconds to wait, which is 0 when the attempt may go ahead.
   */
  begin(address: string, now = Date.now()): number {
    const isRecent = (time: number) => time > now - WINDOW_MS;
    for (const [other, times] of this.attempts) {
      if (!times.some(isRecent)) this.attempts.delete(other);
    }
    const recent = this.attempts.get(address)?.filter(isRecent) ?? [];
    if (recent.length >= MAX_FAILURES) return Math.ceil((recent[0] + WINDOW_MS - now) / 1000);
    this.attempts.set(address, [...recent, now]);
    return 0;
  }

  /** Takes back one attempt only: a good login must not wipe out guesses at another account. */
  succeeded(address: string): void {
    this.attempts.get(address)?.pop();
  }
}
