// Local time by hand: `Intl` and `toLocale…` cost more than the rest of a prompt.

function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

/** `2031-04-05 06:07:08` */
export function localClock(date = new Date()): string {
  const day = [date.getFullYear(), date.getMonth() + 1, date.getDate()].map(twoDigits);
  const time = [date.getHours(), date.getMinutes(), date.getSeconds()].map(twoDigits);
  return `${day.join("-")} ${time.join(":")}`;
}

/** `2031-04-05T06:07:08+0000` */
export function localTimestamp(date = new Date()): string {
  const minutesEast = -date.getTimezoneOffset();
  const distance = Math.abs(minutesEast);
  const offset = twoDigits(Math.floor(distance / 60)) + twoDigits(distance % 60);
  return `${localClock(date).replace(" ", "T")}${minutesEast < 0 ? "-" : "+"}${offset}`;
}

export function epochSeconds(date = new Date()): number {
  return Math.floor(date.getTime() / 1000);
}

const MAX_TIMER_MS = 2 ** 31 - 1;
const MAX_SIGNAL_TIMERS = 32;
let timersStarted = 0;

/**
 * Calls `action` after a while. Returns a function that cancels this.
 *
 * The first `setTimeout` makes Deno load Node's timers, which takes 10 ms. A signal's timer needs
 * no loading, but wakes the process even after it is cancelled, so only the first few are such.
 */
export function startTimer(milliseconds: number, action: () => void): () => void {
  const delay = Math.min(Math.max(milliseconds || 0, 0), MAX_TIMER_MS);
  if (++timersStarted > MAX_SIGNAL_TIMERS) {
    const timer = setTimeout(action, delay);
    return () => clearTimeout(timer);
  }
  const signal = AbortSignal.timeout(delay);
  signal.addEventListener("abort", action);
  return () => signal.removeEventListener("abort", action);
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => startTimer(milliseconds, () => resolve()));
}
