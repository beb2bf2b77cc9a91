// A scheduled collector that has stopped running has no news, whatever its last result was.
import { Cron } from "croner";
import { Cache } from "../../runtime/cache.ts";

/** The seconds between a collector's runs, or its cron pattern. */
export type RunSchedule = number | string;

export const OVERDUE_GLYPH = { text: "💤", entity: "&#x1F4A4;" };

const MISSED_RUNS = 3;
const MIN_AGE_SECONDS = 30;

const cronTimes = new Cache<number>({ maxEntries: 1000 });

function lastMissedCronRun(pattern: string, updatedAt: number): number {
  try {
    const cron = new Cron(pattern, { mode: "5-part" });
    const run = cron.nextRuns(MISSED_RUNS, new Date(updatedAt * 1000)).at(MISSED_RUNS - 1);
    return run ? run.getTime() / 1000 : Infinity;
  } catch {
    // The scheduler reports a bad pattern.
    return Infinity;
  }
}

/** The last epoch second at which a result from `updatedAt` still counts; Infinity for always. */
export function overdueAfter(schedule: RunSchedule | undefined, updatedAt: number): number {
  if (!schedule) return Infinity;
  const lastMissedRun = typeof schedule === "number"
    ? updatedAt + MISSED_RUNS * schedule
    : cronTimes.remember(`${updatedAt} ${schedule}`, () => lastMissedCronRun(schedule, updatedAt));
  return Math.floor(Math.max(lastMissedRun, updatedAt + MIN_AGE_SECONDS));
}
