// Shortens the lists of a report until it fits, and records what was left out.
import { toBytes } from "../../runtime/text/decode.ts";

export interface Omission {
  /** The key of the list. */
  list: string;
  count: number;
  /** The command that shows the whole list. */
  command: string;
}

/** No list has more items than this in a report that is bounded. */
const MAX_ITEMS = 500;

/**
 * Takes items off the end of the longest list until the rendered text has fewer than `maxBytes`.
 * `commands` has a key for each list that may be shortened.
 */
export function renderWithin<Report extends Record<string, unknown>>(
  report: Report,
  commands: Record<string, string>,
  maxBytes: number,
  render: (report: Report & { omitted: Omission[] }) => string,
): string {
  const whole = (list: string) => report[list] as unknown[];
  const lists = Object.keys(commands);
  const kept = Object.fromEntries(
    lists.map((
      list,
    ) => [list, whole(list).slice(0, maxBytes === Infinity ? undefined : MAX_ITEMS)]),
  );
  while (true) {
    const omitted = lists
      .map((list) => ({
        list,
        count: whole(list).length - kept[list].length,
        command: commands[list],
      }))
      .filter(({ count }) => count > 0);
    const text = render({ ...report, ...kept, omitted });
    const sizeOf = (list: string) => JSON.stringify(kept[list]).length;
    const [longest] = lists.filter((list) => kept[list].length > 0).sort((a, b) =>
      sizeOf(b) - sizeOf(a)
    );
    if (toBytes(text).length < maxBytes || !longest) return text;
    kept[longest].length -= Math.ceil(kept[longest].length / 8);
  }
}
