// The one in-memory cache.

export interface CacheLimits {
  maxEntries: number;
  /** An entry older than this is made again. */
  maxAgeMs?: number;
  /** A limit on the total length of the keys, for a cache that is keyed by large texts. */
  maxKeyCharacters?: number;
}

interface CacheEntry<Value> {
  value: Value;
  stamp: unknown[];
  storedAt: number;
}

/**
 * Drops the least recently used entries beyond its limits. An entry may have a stamp: a list of
 * what the value was made from, compared with `===`. It counts only while the stamp is the same.
 *
 * @example cache.remember(path, () => parse(path), [stampOf(path)])
 */
export class Cache<Value> {
  private readonly entries = new Map<string, CacheEntry<Value>>();
  private keyCharacters = 0;

  constructor(private readonly limits: CacheLimits) {}

  get(key: string, stamp: unknown[] = []): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.delete(key);
    const isExpired = performance.now() - entry.storedAt >= (this.limits.maxAgeMs ?? Infinity);
    if (isExpired || stamp.some((part, index) => part !== entry.stamp[index])) return undefined;
    this.add(key, entry);
    return entry.value;
  }

  set(key: string, value: Value, stamp: unknown[] = []): Value {
    this.delete(key);
    this.add(key, { value, stamp, storedAt: performance.now() });
    const { maxEntries, maxKeyCharacters = Infinity } = this.limits;
    for (const oldest of this.entries.keys()) {
      if (this.entries.size <= maxEntries && this.keyCharacters <= maxKeyCharacters) break;
      this.delete(oldest);
    }
    return value;
  }

  /** The cached value, or else the one that `make` returns, which is then cached. */
  remember(key: string, make: () => Value, stamp: unknown[] = []): Value {
    return this.get(key, stamp) ?? this.set(key, make(), stamp);
  }

  delete(key: string): void {
    if (this.entries.delete(key)) this.keyCharacters -= key.length;
  }

  private add(key: string, entry: CacheEntry<Value>): void {
    this.entries.set(key, entry);
    this.keyCharacters += key.length;
  }
}
