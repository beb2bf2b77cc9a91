import assert from "node:assert/strict";
import { fromFileUrl, toFileUrl } from "../../runtime/path.ts";

Deno.test("a file URL and its path give each other, on a network share too", () => {
  const pairs = [
    ["linux", "/a b/c\\d#e", "file:///a%20b/c%5Cd%23e"],
    ["windows", "C:\\a b\\c.ts", "file:///C:/a%20b/c.ts"],
    ["windows", "\\\\server\\share\\a b.ts", "file://server/share/a%20b.ts"],
  ] as const;
  for (const [os, path, url] of pairs) {
    assert.equal(toFileUrl(path, os).href, url);
    assert.equal(fromFileUrl(new URL(url), os), path);
  }
  assert.equal(toFileUrl("\\\\?\\UNC\\server\\share\\a", "windows").href, "file://server/share/a");
  assert.equal(toFileUrl("\\\\?\\C:\\a", "windows").href, "file:///C:/a");
});
