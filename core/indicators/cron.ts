// The cron library is a third of the prompt's code, so only those who need it load this file.
import { Cron } from "croner";
import { Cache } from "../../runtime/cache.ts";
import type { CronLookup } from "./overdue.ts";

const knownRuns = new Cache<number>({ maxEntries: 1000 });

function findRun(pattern: string, start: number, count: number): number {
  try {
    const cron = new Cron(pattern, { mode: "5-part" });
    const run = cron.nextRuns(count, new Date(start * 1000)).at(count - 1);
    return run ? run.getTime() / 1000 : Infinity;
  } catch {
    // The scheduler reports a bad pattern.
    return Infinity;
  }
}

export const cronRunAfter: CronLookup = (pattern, start, count) => {
  return knownRuns.remember(`${start} ${count} ${pattern}`, () => findRun(pattern, start, count));
};
