import { compareText } from "../../../runtime/text/words.ts";
import { checkTextLength } from "../limits.ts";
import { toNumber, toPlain } from "../values.ts";

export interface Order<Key> {
  keyOf(value: unknown): Key;
  compare(left: Key, right: Key): number;
}

export const BY_TEXT: Order<string> = {
  keyOf: (value) => toPlain(value).toLowerCase(),
  compare: compareText,
};

export const BY_NUMBER: Order<number> = { keyOf: toNumber, compare: (left, right) => left - right };

/** Sorts by the first of each item's values, then the second, and so on. */
export function sortBy<T, Key>(
  items: T[],
  order: Order<Key>,
  valuesOf: (item: T) => unknown[],
): T[] {
  let size = 0;
  const keyOf = (value: unknown) => {
    checkTextLength(size += toPlain(value).length);
    return order.keyOf(value);
  };
  const keyed = items.map((item) => ({ item, keys: valuesOf(item).map(keyOf) }));
  keyed.sort((left, right) => {
    for (let index = 0; index < Math.min(left.keys.length, right.keys.length); index++) {
      const outcome = order.compare(left.keys[index], right.keys[index]);
      if (outcome) return outcome;
    }
    return 0;
  });
  return keyed.map(({ item }) => item);
}
