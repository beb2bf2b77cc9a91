// Times and schedules in words, for the terminal and the browser alike. Uses nothing of Deno's.

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

const UNITS = [["d", DAY_MS], ["h", HOUR_MS], ["min", 60_000]] as const;

/** `340 ms`, `1.5 s`, `12 min`, `3 h`, `2 d` */
export function spanInWords(milliseconds: number): string {
  const [unit, size] = UNITS.find(([, size]) => milliseconds >= size) ?? ["s", 1000];
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  const amount = milliseconds / size;
  return `${amount < 10 ? Number(amount.toFixed(1)) : Math.floor(amount)} ${unit}`;
}

/** `now`, `12 s ago`, `in 3 min` */
export function timeInWords(time: number, now: number): string {
  const distance = Math.abs(time - now);
  if (distance < 1000) return "now";
  const [unit, size] = UNITS.find(([, size]) => distance >= size) ?? ["s", 1000];
  const span = `${Math.floor(distance / size)} ${unit}`;
  return time < now ? `${span} ago` : `in ${span}`;
}

const UNIT_SECONDS: Record<string, number> = { d: 86_400, h: 3600, m: 60, s: 1 };

/** Seconds, or amounts with units: `90`, `30s`, `5m`, `1h30m`, `2d`. */
export const DURATION = /^(\d*\.?\d+|\d*\.?\d+[smhd](\d*\.?\d+[smhd])*)$/;

/** The seconds that a duration stands for; null if the text is none. */
export function parseDuration(text: string): number | null {
  if (!DURATION.test(text)) return null;
  if (!/[smhd]/.test(text)) return Number(text);
  const parts = [...text.matchAll(/([\d.]+)([smhd])/g)];
  const seconds = parts.reduce((sum, [, n, unit]) => sum + Number(n) * UNIT_SECONDS[unit], 0);
  return Math.round(seconds * 1000) / 1000;
}

/** The reverse of `parseDuration`, in the largest unit that loses nothing. */
export function formatDuration(seconds: number): string {
  const fits = ([, size]: [string, number]) => seconds >= size && seconds % size === 0;
  const [unit, size] = Object.entries(UNIT_SECONDS).find(fits) ?? ["s", 1];
  return `${seconds / size}${unit}`;
}
