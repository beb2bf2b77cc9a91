// The models of the view `collectors/chart`. Paths are drawn in a box of 100 by 100.
import {
  type HistoryReport,
  type Period,
  roundForPeople,
  type ValueSummary,
} from "../../core/collectors/history/report.ts";
import { valueInWords } from "../../core/collectors/results/result.ts";
import { counted } from "../../runtime/text/words.ts";
import { localClock } from "../../runtime/time.ts";
import { type Axis, type Tick, timeAxis, valueAxis } from "./axes.ts";

export interface Chart {
  title: string;
  unit: string;
  /** What it shows, in words. */
  caption: string;
  xTicks: Tick[];
  yTicks: Tick[];
  /** Path data by CSS class. */
  paths: Record<string, string>;
  /** What is shown while the pointer is over a step. */
  hints: { x: number; width: number; text: string }[];
}

type Range = Pick<ValueSummary, "min" | "mean" | "max">;
type Point = Range & { at: number };

/** A line is broken where points are this many times further apart than they usually are. */
const GAP_FACTOR = 2.5;
/** One failure among a thousand runs must still be seen. */
const MIN_SEGMENT_HEIGHT = 12;
const BAR_SHARE = 0.85;

function splitAtGaps(points: Point[]): Point[][] {
  const gaps = points.slice(1).map(({ at }, index) => at - points[index].at);
  const usual = gaps.toSorted((a, b) => a - b)[Math.floor((gaps.length - 1) / 2)];
  const pieces: Point[][] = [];
  points.forEach((point, index) => {
    if (index === 0 || gaps[index - 1] > usual * GAP_FACTOR) pieces.push([point]);
    else pieces.at(-1)!.push(point);
  });
  return pieces;
}

function withCommas(digits: string): string {
  return digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

function rangeInWords({ min, mean, max }: Range, unit: string): string {
  const words = (value: number) =>
    valueInWords({ value: roundForPeople(value), unit }).replace(/^-?\d{5,}/, withCommas);
  return min === max ? words(mean) : `${words(min)} to ${words(max)}, mean ${words(mean)}`;
}

function countsInWords({ ok, warned, failed }: Pick<Period, "ok" | "warned" | "failed">): string {
  return `${ok} ok, ${warned} warned, ${failed} failed`;
}

export class HistoryCharts {
  private readonly time: Axis;
  private readonly stepMs: number;
  private readonly periods: Period[];

  constructor(private readonly report: HistoryReport) {
    this.time = timeAxis(report.since, report.until);
    this.stepMs = report.stepMs;
    this.periods = report.periods(this.stepMs);
  }

  /** One bar per step, split by result: failures at the bottom, then warnings. */
  results(): Chart {
    const paths = { failed: "", warned: "", ok: "" };
    for (const period of this.periods) {
      const { x, width } = this.columnAt(period.at);
      const kinds = ["failed", "warned", "ok"] as const;
      const heights = kinds.map((kind) =>
        period[kind] && Math.max(MIN_SEGMENT_HEIGHT, 100 * period[kind] / period.runs)
      );
      const scale = 100 / (heights[0] + heights[1] + heights[2]);
      let bottom = 100;
      kinds.forEach((kind, index) => {
        if (heights[index] === 0) return;
        const top = Math.round(bottom - heights[index] * scale);
        paths[kind] += `M${x} ${bottom}V${top}h${(width * BAR_SHARE).toFixed(2)}V${bottom}z`;
        bottom = top;
      });
    }
    const summary = this.report.summary();
    return {
      title: "Results",
      unit: "",
      caption: `${counted(summary.runs, "run")}: ${countsInWords(summary)}`,
      xTicks: this.time.ticks,
      yTicks: [],
      paths,
      hints: this.periods.map((period) => this.hint(period.at, countsInWords(period))),
    };
  }

  /** The mean as a line, over a band from the lowest value to the highest. */
  value(summary: ValueSummary): Chart {
    const points = this.periods.flatMap(({ at, values }) => {
      const value = values.find(({ name }) => name === summary.name);
      return value ? { ...value, at } : [];
    });
    return this.line(summary.name, summary.unit, points, rangeInWords(summary, summary.unit));
  }

  duration(meanMs: number): Chart {
    const points = this.periods.map(({ at, mean_duration_ms }) => {
      const mean = mean_duration_ms ?? 0;
      return { at, min: mean, mean, max: mean };
    });
    return this.line("Time per run", "ms", points, `mean ${meanMs} ms`);
  }

  private line(title: string, unit: string, points: Point[], caption: string): Chart {
    const lowest = Math.min(...points.map(({ min }) => min));
    const axis = valueAxis(lowest, Math.max(...points.map(({ max }) => max)));
    const through = (piece: Point[], key: keyof Range) =>
      piece.map((point) => {
        const x = this.time.positionOf(point.at + this.stepMs / 2);
        return `${x} ${axis.positionOf(point[key])}`;
      }).join("L");
    const paths = { band: "", line: "", dots: "" };
    for (const piece of splitAtGaps(points)) {
      paths.band += `M${through(piece, "max")}L${through(piece.toReversed(), "min")}z`;
      if (piece.length > 1) paths.line += `M${through(piece, "mean")}`;
      else paths.dots += `M${through(piece, "mean")}h0`;
    }
    const hints = points.map((point) => this.hint(point.at, rangeInWords(point, unit)));
    return { title, unit, caption, xTicks: this.time.ticks, yTicks: axis.ticks, paths, hints };
  }

  /** The first and the last step reach beyond the chart, and are cut to fit. */
  private columnAt(at: number) {
    const { since, until } = this.report;
    const width = Number((100 * this.stepMs / (until - since)).toFixed(2));
    const x = this.time.positionOf(at);
    const shown = this.time.positionOf(at + this.stepMs) - x;
    return { x, width: Math.min(width, Number(Math.max(shown, 0.5).toFixed(2))) };
  }

  private hint(at: number, text: string) {
    return { ...this.columnAt(at), text: `${localClock(new Date(at)).slice(0, -3)}: ${text}` };
  }
}
