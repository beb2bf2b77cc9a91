// The geometry of the small charts, as SVG path data.
import type { HistoryEntry } from "../../core/collectors/history/runs.ts";

export const CHART_HEIGHT = 24;

const BAR_WIDTH = 3;
const BAR_PITCH = 4;
const LINE_WIDTH = 100;
/** Keeps the stroke of a line inside its box. */
const LINE_MARGIN = 2;

/** A failure stands taller than a success, and a warning is hollow, so that colour is not its only sign. */
const HEIGHTS = { empty: 2, quickest: 5, slowest: 16, warn: 20, error: CHART_HEIGHT };

function round(coordinate: number): number {
  return Math.round(coordinate * 100) / 100;
}

function bar(slot: number, height: number): string {
  return `M${slot * BAR_PITCH} ${CHART_HEIGHT}v-${height}h${BAR_WIDTH}v${height}z`;
}

/** One bar per run, newest on the right. A good run's height shows how long it took. */
export function runBars(history: HistoryEntry[], slots: number) {
  const runs = history.slice(-slots);
  const unused = slots - runs.length;
  const slowest = Math.max(1, ...runs.filter(({ ok }) => ok).map((run) => run.duration_ms));
  const paths = { empty: "", ok: "", warn: "", error: "" };
  for (let slot = 0; slot < unused; slot++) paths.empty += bar(slot, HEIGHTS.empty);
  runs.forEach(({ result, duration_ms }, index) => {
    const growth = (HEIGHTS.slowest - HEIGHTS.quickest) * duration_ms / slowest;
    const height = result === "ok" ? Math.round(HEIGHTS.quickest + growth) : HEIGHTS[result];
    paths[result] += bar(unused + index, height);
  });
  const failures = runs.filter(({ ok }) => !ok).length;
  return { ...paths, width: slots * BAR_PITCH, height: CHART_HEIGHT, runs: runs.length, failures };
}

/** A line from the lowest value to the highest; values that never change run through the middle. */
export function valueLine(values: number[]) {
  const [lowest, highest] = [Math.min(...values), Math.max(...values)];
  const series = values.length === 1 ? [values[0], values[0]] : values;
  const points = series.map((value, index) => {
    const share = (value - lowest) / (highest - lowest);
    const drop = Number.isFinite(share) ? 1 - share : 0.5;
    const y = LINE_MARGIN + drop * (CHART_HEIGHT - 2 * LINE_MARGIN);
    return `${round(LINE_WIDTH * index / (series.length - 1))} ${round(y)}`;
  });
  const line = `M${points.join("L")}`;
  const area = `${line}V${CHART_HEIGHT}H0z`;
  return { line, area, lowest, highest, width: LINE_WIDTH, height: CHART_HEIGHT };
}
