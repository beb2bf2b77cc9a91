// Keeps 30 days in little room. A run is appended to the recent ones. When their file is full, its
// older part is summed by the hour into one small file per day, so no write grows with the history.
import * as v from "valibot";
import { listFolder, statOrNull } from "../../../runtime/files/read.ts";
import { appendRotating, olderPart } from "../../../runtime/files/rotating.ts";
import { readStoredJson, remove, writeFile } from "../../../runtime/files/store.ts";
import { join } from "../../../runtime/path.ts";
import { DAY_MS, HOUR_MS } from "../../../runtime/text/durations.ts";
import { formatRun, HISTORY_LENGTH, type NewRun, readRunsIn, runsFile } from "./runs.ts";
import { sumBy, type Totals, totalsOfRun, totalsSchema } from "./totals.ts";

export const MAX_HISTORY_DAYS = 30;

const MIN_PART_BYTES = 32 << 10;
const DAY_FILE = /^\d{4}-\d\d-\d\d\.json$/;

const daySchema = v.object({
  /** Names the runs that were added last, so that a writer who is killed cannot add them twice. */
  batch: v.string(),
  hours: v.array(totalsSchema),
});

const hoursFolder = (folder: string) => join(folder, "hours");
const dayFileName = (at: number) => `${new Date(at).toISOString().slice(0, 10)}.json`;

function readDay(file: string): v.InferOutput<typeof daySchema> {
  const day = v.safeParse(daySchema, readStoredJson(file));
  return day.success ? day.output : { batch: "", hours: [] };
}

function dayFiles(folder: string): string[] {
  return listFolder(hoursFolder(folder)).filter((name) => DAY_FILE.test(name)).sort();
}

function archiveOlderPart(folder: string, now: number): void {
  const oldest = now - MAX_HISTORY_DAYS * DAY_MS;
  const runs = readRunsIn(olderPart(runsFile(folder))).filter(({ at }) => at >= oldest);
  for (const [name, ofDay] of Map.groupBy(runs, ({ at }) => dayFileName(at))) {
    const file = join(hoursFolder(folder), name);
    const batch = `${ofDay[0].at}-${ofDay.at(-1)!.at}`;
    const day = readDay(file);
    if (day.batch === batch) continue;
    const hours = sumBy([...day.hours, ...ofDay.map(totalsOfRun)], HOUR_MS);
    // Flushed, since a damaged file would lose a whole day.
    writeFile(file, `${JSON.stringify({ batch, hours })}\n`);
  }
  const expired = dayFiles(folder).filter((name) => name < dayFileName(oldest));
  for (const name of expired) remove(join(hoursFolder(folder), name));
}

/** The caller holds the lock of the collector's folder. */
export function appendRun(folder: string, run: NewRun): void {
  const file = runsFile(folder);
  const line = formatRun(run);
  // A run with many values has a long line. The tenth more allows for lines that were longer still.
  const limitBytes = Math.max(MIN_PART_BYTES, line.length * HISTORY_LENGTH * 1.1);
  if ((statOrNull(file)?.size ?? 0) >= limitBytes) archiveOlderPart(folder, run.at);
  appendRotating(file, line, limitBytes);
}

/** The hours that began at or after `since`, oldest first. The recent runs are not in them. */
export function readHours(folder: string, since: number): Totals[] {
  return dayFiles(folder)
    .filter((name) => name >= dayFileName(since))
    .flatMap((name) => readDay(join(hoursFolder(folder), name)).hours)
    .filter(({ at }) => at >= since);
}
