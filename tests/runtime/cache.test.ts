import assert from "node:assert/strict";
import { Cache } from "../../runtime/cache.ts";

Deno.test("a cache drops the entry that was used longest ago", () => {
  const cache = new Cache({ maxEntries: 2 });
  cache.set("a", 1);
  cache.set("b", 2);
  cache.get("a");
  cache.set("c", 3);
  assert.deepEqual(["a", "b", "c"].map((key) => cache.get(key)), [1, undefined, 3]);
});

Deno.test("a cache makes a value again when its stamp changes or it is too old", () => {
  let made = 0;
  const cache = new Cache({ maxEntries: 2 });
  const values = ["v1", "v1", "v2"].map((stamp) => cache.remember("a", () => ++made, [stamp]));
  assert.deepEqual(values, [1, 1, 2]);
  const expiring = new Cache({ maxEntries: 2, maxAgeMs: 0 });
  expiring.set("a", 1);
  assert.equal(expiring.get("a"), undefined);
});

Deno.test("a cache bounds the length of its keys", () => {
  const cache = new Cache({ maxEntries: 9, maxKeyCharacters: 5 });
  for (const key of ["abc", "de", "f"]) cache.set(key, key);
  assert.deepEqual(["abc", "de", "f"].map((key) => cache.get(key)), [undefined, "de", "f"]);
});
