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

/** Calls `action` after a while, however long. Returns a function that cancels this. */
export function startTimer(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, Math.min(Math.max(milliseconds || 0, 0), MAX_TIMER_MS));
  return () => clearTimeout(timer);
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => startTimer(milliseconds, () => resolve()));
}
