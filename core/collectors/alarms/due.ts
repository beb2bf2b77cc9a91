// When a collector with `expect_every` is overdue.
import { readOwnTextOrNull } from "../../../runtime/files/read.ts";
import { writeFile, writeIfRoom } from "../../../runtime/files/store.ts";
import { join } from "../../../runtime/path.ts";
import { spanInWords } from "../../../runtime/text/durations.ts";
import type { Collector } from "../definitions.ts";
import type { CollectorStatus } from "../store.ts";

/** Holds the time from which a result is awaited, and then the `last_run` that this overrules. */
const EXPECTED_SINCE = "expected_since";

export function expectedEveryMs({ expect_every }: Collector): number {
  return (Number(expect_every) || 0) * 1000;
}

/** When the next result is due; null if none is expected. */
export function dueAt(collector: Collector, folder: string, status: CollectorStatus | null) {
  const periodMs = expectedEveryMs(collector);
  if (periodMs === 0) return null;
  const noted = readOwnTextOrNull(join(folder, EXPECTED_SINCE)) ?? "";
  const [notedTime, overruled = ""] = noted.split("\n");
  const lastRun = status?.last_run ?? "";
  // `last_run` is cut to the second, and a result must never be late too early.
  const since = lastRun === overruled ? Number(notedTime) : Date.parse(lastRun) + 1000;
  return since ? since + periodMs : null;
}

/** Starts the wait now: for a first result, or because the clock was set back past the last one. */
export function awaitFrom(now: number, folder: string, status: CollectorStatus | null): void {
  const text = `${now}\n${status?.last_run ?? ""}\n`;
  writeIfRoom(() => writeFile(join(folder, EXPECTED_SINCE), text, { volatile: true }));
}

export function overdueMessage(collector: Collector): string {
  return `No result has come for over ${spanInWords(expectedEveryMs(collector))} (expect_every)`;
}
