// When a collector runs. Times are epoch milliseconds on the wall clock.
import { Cron } from "croner";
import { errorText, messageOf } from "../../runtime/errors.ts";
import type { Env } from "../../runtime/types.ts";
import { checkTypeProblem } from "../checks/settings.ts";
import { type Collector, scheduleOf } from "./definitions.ts";
import { badValue, intervalMsOf, misconfigured, modeOf, overlapOf } from "./settings.ts";

export interface Timetable {
  /** `lastStart` is asked only when it matters. Null stands for never. */
  first(now: number, lastStart: () => number | null): number | null;
  /** What follows the tick that was `due`. It lies after `now`, so missed ticks are not made up. */
  next(due: number, now: number): number | null;
  /** The time between ticks, when that is fixed. */
  periodMs?: number;
}

const MINUTE_MS = 60_000;

function everyInterval(periodMs: number): Timetable {
  return {
    periodMs,
    first: (now) => now,
    next: (due, now) => due + periodMs > now ? due + periodMs : now + periodMs,
  };
}

function parseCron(collector: Collector): Cron {
  const pattern = collector.cron?.trim() ?? "";
  try {
    // The library would take a text with a colon for a date.
    if (pattern === "" || pattern.includes(":")) throw new Error("five fields are expected");
    return new Cron(pattern, { mode: "5-part" });
  } catch (error) {
    const problem = `"cron" is "${pattern}" (${messageOf(error).replace(/^CronPattern: /, "")})`;
    const nextStep = 'Write minute, hour, day, month and weekday, such as "*/15 9-17 * * 1-5".';
    throw misconfigured(collector, problem, nextStep);
  }
}

function byCron(cron: Cron): Timetable {
  const after = (time: number) => cron.nextRun(new Date(time))?.getTime() ?? null;
  return {
    first(now, lastStart) {
      const minute = now - now % MINUTE_MS;
      const isDue = after(minute - 1000) === minute && (lastStart() ?? 0) < minute;
      return isDue ? minute : after(now);
    },
    next: (_due, now) => after(now),
  };
}

/** A manual collector that is started by name loops as one with an interval does. */
export function timetableOf(collector: Collector, env: Env): Timetable {
  const schedule = scheduleOf(collector);
  if (schedule === "cron") return byCron(parseCron(collector));
  // What runs it is in on-files.ts.
  if (schedule === "files") return { first: () => null, next: () => null };
  if (schedule === "interval" || schedule === "manual") {
    return everyInterval(intervalMsOf(collector, env));
  }
  const nextStep = 'Use "interval", "cron", "files" or "manual".';
  throw misconfigured(collector, `"schedule" is "${schedule}"`, nextStep);
}

/** Why a collector cannot loop, if it cannot. */
export function loopProblem(collector: Collector): string | null {
  try {
    const problem = modeOf(collector) === "check" && checkTypeProblem(collector.check!);
    if (problem) throw badValue(collector, `in its config, ${problem}`);
    overlapOf(collector);
    timetableOf(collector, {});
    return null;
  } catch (error) {
    return errorText(error);
  }
}
