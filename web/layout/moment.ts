import { timeInWords } from "../../runtime/text/durations.ts";
import { localClock } from "../../runtime/time.ts";

/** The model of the view `overview/moment`, whose age the browser keeps current. */
export function moment(at: number | null | undefined) {
  return at ? { at, text: timeInWords(at, Date.now()), exact: localClock(new Date(at)) } : null;
}
