import assert from "node:assert/strict";
import { dirname, join, relative, resolve } from "../runtime/path.ts";
import { ROOT, sourceFiles } from "../scripts/build/folders.ts";

const MAY_IMPORT = {
  cli: ["cli", "web", "core", "skills", "runtime"],
  web: ["web", "core", "runtime"],
  core: ["core", "runtime"],
  skills: ["skills", "runtime"],
  runtime: ["runtime"],
};

const SOURCES = sourceFiles()
  .filter((file) => file.endsWith(".ts"))
  .map((file) => ({ file, text: Deno.readTextFileSync(join(ROOT, file)) }));

function importsOf({ text }) {
  return [...text.matchAll(/(?:\bfrom |\bimport ?\(?\s*)["`]([^"`]+)["`]/g)].map(([, name]) =>
    name
  );
}

function filesMatching(pattern) {
  const code = (text) => text.replace(/\/\*[^]*?\*\/|^\s*\/\/.*/gm, "");
  return SOURCES.filter(({ text }) => pattern.test(code(text))).map(({ file }) => file);
}

Deno.test("imports point one way", () => {
  const edges = SOURCES.flatMap((source) =>
    importsOf(source)
      .filter((name) => name.startsWith("."))
      .map((name) => [source.file, relative(ROOT, resolve(ROOT, dirname(source.file), name))])
  );
  assert.ok(edges.length > 500);
  const folderOf = (file) => file.split("/")[0];
  const backwards = edges.filter(([from, to]) =>
    !MAY_IMPORT[folderOf(from)].includes(folderOf(to))
  );
  assert.deepEqual(backwards, []);
});

Deno.test("only the web folder knows of Hono", () => {
  const users = filesMatching(/from "hono/);
  assert.deepEqual([...new Set(users.map((file) => file.split("/")[0]))], ["web"]);
});

Deno.test("one module names the layer folder, one handles paths and one starts processes", () => {
  assert.deepEqual(filesMatching(/["'`/]\.developer-dashboard["'`]/), ["runtime/layers/home.ts"]);
  assert.deepEqual(filesMatching(/"(path-unified|node:path)/), ["runtime/path.ts"]);
  assert.deepEqual(filesMatching(/new Deno\.Command|child_process/), ["runtime/programs/spawn.ts"]);
});
