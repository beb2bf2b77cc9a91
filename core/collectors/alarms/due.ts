// When a collector with `expect_every` is overdue.
import { readOwnTextOrNull } from "../../../runtime/files/read.ts";
import { join } from "../../../runtime/path.ts";
import { spanInWords } from "../../../runtime/text/durations.ts";
import type { Collector } from "../definitions.ts";
import type { CollectorStatus } from "../store.ts";

/** Holds the time from which a first result is awaited. */
export const EXPECTED_SINCE = "expected_since";

export function expectedEveryMs({ expect_every }: Collector): number {
  return (Number(expect_every) || 0) * 1000;
}

/** When the next result is due; null if none is expected. */
export function dueAt(collector: Collector, folder: string, status: CollectorStatus | null) {
  const periodMs = expectedEveryMs(collector);
  if (periodMs === 0) return null;
  const lastRun = Date.parse(status?.last_run ?? "");
  // `last_run` is cut to the second, and a result must never be late too early.
  const since = lastRun + 1000 || Number(readOwnTextOrNull(join(folder, EXPECTED_SINCE)));
  return since ? since + periodMs : null;
}

export function overdueMessage(collector: Collector): string {
  return `No result has come for over ${spanInWords(expectedEveryMs(collector))} (expect_every)`;
}
