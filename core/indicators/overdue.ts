// A scheduled collector that has stopped running has no news, whatever its last result was.

/** The seconds between a collector's runs, or its cron pattern. */
export type RunSchedule = number | string;

/** When a pattern has run `count` times after `start`, in epoch seconds. It is in cron.ts. */
export type CronLookup = (pattern: string, start: number, count: number) => number;

export const OVERDUE_GLYPH = { text: "💤", entity: "&#x1F4A4;" };

const MISSED_RUNS = 3;
const MIN_AGE_SECONDS = 30;

/** The last epoch second at which a result from `updatedAt` still counts; Infinity for always. */
export function overdueAfter(
  schedule: RunSchedule | undefined,
  updatedAt: number,
  cronRunAfter: CronLookup | undefined,
): number {
  if (!schedule) return Infinity;
  const lastMissedRun = typeof schedule === "number"
    ? updatedAt + MISSED_RUNS * schedule
    : cronRunAfter?.(schedule, updatedAt, MISSED_RUNS) ?? Infinity;
  return Math.floor(Math.max(lastMissedRun, updatedAt + MIN_AGE_SECONDS));
}
