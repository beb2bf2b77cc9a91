// The ticks of a chart's axes. A position is a percentage, from the left or from the top.
import { HOUR_MS } from "../../runtime/text/durations.ts";
import { localClock } from "../../runtime/time.ts";

export interface Tick {
  position: number;
  label: string;
}

export interface Axis {
  ticks: Tick[];
  positionOf(value: number): number;
}

const MAX_VALUE_STEPS = 4;
const PREFIXES = [["T", 1e12], ["G", 1e9], ["M", 1e6], ["k", 1e3]] as const;

function rounded(position: number): number {
  return Math.round(position * 100) / 100;
}

/** The smallest of 1, 2, 5, 10, 20 and so on that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function tickLabel(value: number, step: number): string {
  const [prefix, size] = PREFIXES.find(([, size]) => step >= size / 2) ?? ["", 1];
  // Drops the noise of binary fractions, as in 0.30000000000000004.
  return value === 0 ? "0" : `${Number((value / size).toPrecision(12))}${prefix}`;
}

/** An axis between round numbers. One for a value that never changes starts at zero. */
export function valueAxis(lowest: number, highest: number): Axis {
  const isFlat = highest - lowest <= Math.abs(highest) * 1e-9;
  const [low, high] = isFlat ? [Math.min(0, lowest), Math.max(0, highest)] : [lowest, highest];
  // Divided first, since the difference of two huge numbers can overflow.
  const step = roundStep(high / MAX_VALUE_STEPS - low / MAX_VALUE_STEPS || 1);
  const first = Math.floor(low / step);
  const steps = Math.max(1, Math.ceil(high / step) - first);
  const positionOf = (value: number) => rounded(100 - 100 * (value / step - first) / steps);
  const values = Array.from({ length: steps + 1 }, (_, index) => (first + index) * step);
  const ticks = values.map((it) => ({ position: positionOf(it), label: tickLabel(it, step) }));
  return { ticks, positionOf };
}

/** The label of a full hour, if it has a tick on an axis of this many hours. */
function hourLabel(date: Date, hours: number): string | null {
  if (hours <= 24) return date.getHours() % 4 === 0 ? localClock(date).slice(-8, -3) : null;
  if (date.getHours() !== 0) return null;
  const [weekday, month] = date.toDateString().split(" ");
  if (hours <= 7 * 24) return `${weekday} ${date.getDate()}`;
  return weekday === "Mon" ? `${month} ${date.getDate()}` : null;
}

/** In the service's time zone. */
export function timeAxis(since: number, until: number): Axis {
  const positionOf = (at: number) =>
    rounded(Math.min(100, Math.max(0, 100 * (at - since) / (until - since))));
  const ticks: Tick[] = [];
  for (let at = new Date(since).setMinutes(60, 0, 0); at <= until; at += HOUR_MS) {
    const label = hourLabel(new Date(at), (until - since) / HOUR_MS);
    if (label) ticks.push({ position: positionOf(at), label });
  }
  return { ticks, positionOf };
}
