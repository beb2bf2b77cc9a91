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

/** Each import of one source file by another: types and lazy ones too. */
const edges = SOURCES.flatMap((source) =>
  importsOf(source)
    .filter((name) => name.startsWith("."))
    .map((name) => [source.file, relative(ROOT, resolve(ROOT, dirname(source.file), name))])
);

const featureOf = (file) => file.startsWith("core/") ? file.split("/")[1] : null;
const intoFeatures = edges.filter(([from, to]) =>
  featureOf(to) && featureOf(to) !== featureOf(from)
);

Deno.test("imports point one way", () => {
  assert.ok(edges.length > 500);
  const folderOf = (file) => file.split("/")[0];
  const backwards = edges.filter(([from, to]) =>
    !MAY_IMPORT[folderOf(from)].includes(folderOf(to))
  );
  assert.deepEqual(backwards, []);
});

Deno.test("the features in core form no circle", () => {
  const links = intoFeatures.map((edge) => edge.map(featureOf)).filter(([from]) => from);
  assert.ok(links.length > 10);
  // A link to a feature that imports no other cannot be part of a circle, and neither can one from a
  // feature that no other imports. What is left after removing those is a circle.
  let remaining = links;
  for (let before = Infinity; remaining.length < before;) {
    before = remaining.length;
    const [importers, imported] = [0, 1].map((end) => new Set(remaining.map((link) => link[end])));
    remaining = remaining.filter(([from, to]) => imported.has(from) && importers.has(to));
  }
  assert.deepEqual([...new Set(remaining.map((link) => link.join(" → ")))], []);
});

Deno.test("web's shared folders import each other one way", () => {
  const order = ["request", "layout", "middleware", "pages"];
  const rankOf = (file) => order.indexOf(/^web\/(\w+)\//.exec(file)?.[1]);
  assert.deepEqual(
    edges.filter(([from, to]) => rankOf(from) >= 0 && rankOf(to) > rankOf(from)),
    [],
  );
});

Deno.test("runtime has at most 8 loose files", () => {
  const loose = sourceFiles().filter((file) => /^runtime\/[^/]+$/.test(file));
  assert.ok(loose.length <= 8, loose.join(" "));
});

Deno.test("one module takes file locks, and one walks trees", () => {
  assert.deepEqual(filesMatching(/\.(lock|lockSync|tryLock|tryLockSync)\(/), [
    "runtime/files/locks.ts",
  ]);
  assert.deepEqual(filesMatching(/Deno\.readDir/), [
    "runtime/files/read.ts",
    "runtime/files/walk.ts",
  ]);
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
