// Times and numbers in few letters. The browser uses this too, to keep ages current.

const UNITS = [["d", 86_400], ["h", 3600], ["min", 60]] as const;

/** `40 s`, `3 min`, `2 h`: the largest whole unit. */
export function roughSpan(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const [unit, size] = UNITS.find(([, size]) => seconds >= size) ?? ["s", 1];
  return `${Math.floor(seconds / size)} ${unit}`;
}

export function timeSince(at: number, now: number): string {
  return now - at < 1000 ? "just now" : `${roughSpan(now - at)} ago`;
}

export function timeUntil(at: number, now: number): string {
  return at <= now ? "now" : `in ${roughSpan(Math.ceil((at - now) / 1000) * 1000)}`;
}

/** `85 ms`, `1.2 s`, `3 min` */
export function runDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  return milliseconds < 60_000 ? `${(milliseconds / 1000).toFixed(1)} s` : roughSpan(milliseconds);
}

/** Exact, unlike `roughSpan`: 90 is `90 s`, and 120 is `2 min`. */
export function exactSpan(seconds: number): string {
  const [unit, size] = UNITS.find(([, size]) => seconds % size === 0) ?? ["s", 1];
  return `${seconds / size} ${unit}`;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
