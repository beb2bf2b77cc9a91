// Times and schedules in words, for the terminal and the browser alike. Uses nothing of Deno's.

const UNITS = [["d", 86_400_000], ["h", 3_600_000], ["min", 60_000]] as const;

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
