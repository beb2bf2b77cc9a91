// A project's commits by the day, as SVG path data.
import { ACTIVITY_DAYS } from "../../core/git/state.ts";
import { DAY_MS } from "../../runtime/text/durations.ts";
import { counted } from "../../runtime/text/words.ts";

const BAR_PITCH = 5;
const BAR_WIDTH = 3;
const MIN_HEIGHT = 2;
const MAX_HEIGHT = 20;
/** The scale is the same for every project, so that rows can be compared. */
const HEIGHT_OF_ONE_COMMIT = 5;

function bar(slot: number, count: number): string {
  const height = Math.min(
    MAX_HEIGHT,
    MIN_HEIGHT + Math.round(HEIGHT_OF_ONE_COMMIT * Math.sqrt(count)),
  );
  return `M${slot * BAR_PITCH} ${MAX_HEIGHT}v-${height}h${BAR_WIDTH}v${height}z`;
}

/** One bar for each day, with today on the right. */
export function activityChart(commitTimes: number[], now = new Date()) {
  const endOfToday = new Date(now).setHours(23, 59, 59, 999);
  const daysAgo = commitTimes.map((at) => Math.floor((endOfToday - at) / DAY_MS));
  const chart = { busy: "", quiet: "", width: ACTIVITY_DAYS * BAR_PITCH, height: MAX_HEIGHT };
  let total = 0;
  for (let slot = 0; slot < ACTIVITY_DAYS; slot++) {
    const count = daysAgo.filter((days) => days === ACTIVITY_DAYS - 1 - slot).length;
    chart[count > 0 ? "busy" : "quiet"] += bar(slot, count);
    total += count;
  }
  return total === 0
    ? null
    : { ...chart, label: `${counted(total, "commit")} in ${ACTIVITY_DAYS} days` };
}
