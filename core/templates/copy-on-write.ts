import { entriesOf, hashOf } from "./hashes.ts";
import type { Budget } from "./limits.ts";
import { type Hash, sizeOf } from "./values.ts";

/**
 * Keeps a render's changes off the caller's data. A list or hash is copied when it is first
 * changed, and from then on every reference to it leads to the copy.
 */
export class CopyOnWrite {
  private copies?: WeakMap<object, object>;

  constructor(private readonly budget: Budget) {}

  current<T>(value: T): T {
    if (!this.copies || typeof value !== "object" || value === null) return value;
    return this.copies.get(value) as T ?? value;
  }

  writable<T extends Hash | unknown[]>(value: T): T {
    this.copies ??= new WeakMap();
    const known = this.copies.get(value);
    if (known) return known as T;
    const copy = Array.isArray(value) ? [...value] : hashOf(entriesOf(value));
    this.budget.spendMemory(sizeOf(Object.values(copy)));
    this.copies.set(value, copy).set(copy, copy);
    return copy as T;
  }
}

/** A virtual method or filter. One that changes its target does so through `copies`. */
export type Method<Target> = (target: Target, args: unknown[], copies: CopyOnWrite) => unknown;

export type Methods<Target> = Record<string, Method<Target>>;
