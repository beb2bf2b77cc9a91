import { paintSegments, type Segment } from "../../core/indicators/prepared/segments.ts";
import { epochSeconds, localClock } from "../../runtime/time.ts";
import { displayWidth } from "../frame/table.ts";

/** How many segments fit in `width` columns; at least one, so that the first line is not empty. */
function fitting(segments: Segment[], width: number): number {
  let used = -1;
  const over = segments.findIndex(({ text }) => (used += 1 + displayWidth(text)) > width);
  return over < 0 ? segments.length : Math.max(over, 1);
}

/** The two lines of tmux's status: the indicators and a clock, and what did not fit. */
export function statusLines(indicators: Segment[], width = 0): [top: string, bottom: string] {
  const now = epochSeconds();
  const segments = [...indicators, { text: `🕒${localClock()}`, freshUntil: now }];
  const count = fitting(segments, width || Infinity);
  const paint = (some: Segment[]) => paintSegments(some, now, "tmux");
  return [paint(segments.slice(0, count)), paint(segments.slice(count))];
}
