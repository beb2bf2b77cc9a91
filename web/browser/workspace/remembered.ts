// What this browser keeps between visits. If storage is full or forbidden, nothing is kept.

/** By name, because merely reading a forbidden one throws. */
type Store = "localStorage" | "sessionStorage";

export function recall<Value>(key: string, store: Store = "localStorage"): Value | null {
  try {
    return JSON.parse(globalThis[store].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/** Tells whether it was kept. Null forgets. */
export function remember(key: string, value: unknown, store: Store = "localStorage"): boolean {
  try {
    if (value === null) globalThis[store].removeItem(key);
    else globalThis[store].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
