import assert from "node:assert/strict";
import { PERMISSION_FLAGS } from "../../runtime/executable/permissions.ts";
import { VERSION } from "../../runtime/executable/version.ts";
import { listFolder } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import { compile } from "../../scripts/build/compile.ts";
import { BUNDLE, filesBelow } from "../../scripts/build/folders.ts";
import { EXECUTABLE, Home, ROOT } from "../support/home.ts";

const isPacked = Deno.readFileSync(EXECUTABLE)[0] === "#".charCodeAt(0);

Deno.test("the executable ignores a project's files and leaves the environment alone", async () => {
  await using home = new Home();
  home.write("deno.json", "{ not json");
  home.write("package.json", "{ not json");
  home.writeExecutable("DD/cli/show", "#!/bin/sh\n/usr/bin/env");
  const callers = { DENO_DIR: home.at("deno"), NODE_OPTIONS: "--max-old-space-size=999" };
  for (const env of [{}, callers, { PATH: home.bin }]) {
    const linesOf = (text) => text.split("\n").filter((line) => !/^(_|SHLVL)=/.test(line));
    const before = linesOf((await home.exec(["/bin/sh", "-c", "/usr/bin/env"], { env })).stdout);
    const after = linesOf(await home.output(["show"], { env }));
    assert.deepEqual(before.filter((line) => !after.includes(line)), []);
    assert.deepEqual(after.filter((line) => !before.includes(line)).sort(), [
      "DEVELOPER_DASHBOARD_COMMAND=show",
      `DEVELOPER_DASHBOARD_ENTRYPOINT=${isPacked ? join(home.bin, "dashboard") : EXECUTABLE}`,
    ]);
  }
});

Deno.test("the executable holds no permission for FFI or for remote imports", async () => {
  await using home = new Home();
  const ask =
    'for (const name of ["ffi", "import"]) console.log(Deno.permissions.querySync({ name }).state);';
  home.writeExecutable("DD/cli/ask.ts", ask);
  assert.doesNotMatch(await home.output(["ask"]), /granted/);
  assert.ok(!PERMISSION_FLAGS.some((flag) => /^(-A|--allow-(all|ffi|import|sys))$/.test(flag)));
});

Deno.test({
  name: "first runs side by side unpack one whole, owner-only copy",
  ignore: !isPacked,
  async fn() {
    await using home = new Home();
    const env = { XDG_CACHE_HOME: home.at("a cache") };
    const versions = await Promise.all([1, 2, 3].map(() => home.output(["version"], { env })));
    assert.deepEqual(versions, Array(3).fill(`${VERSION}\n`));
    const cache = home.at("a cache/developer-dashboard");
    const parts = listFolder(cache).filter((name) => !name.endsWith(".cache"));
    assert.deepEqual(parts.map((name) => name.split("-")[0]), ["app", "deno"]);
    for (const folder of [cache, ...parts.map((name) => join(cache, name))]) {
      assert.equal(Deno.statSync(folder).mode & 0o077, 0, folder);
    }
    assert.deepEqual(filesBelow(join(cache, parts[0])), filesBelow(BUNDLE));
  },
});

Deno.test({
  name: "each program is unpacked again after a cache cleaner has taken it",
  ignore: !isPacked,
  async fn() {
    await using home = new Home();
    const env = { XDG_CACHE_HOME: home.at("cache") };
    await home.output(["version"], { env });
    const cache = home.at("cache/developer-dashboard");
    const app = join(cache, listFolder(cache)[0]);
    home.write("a.json", '{"a": 7}');
    const runs = [
      ["quick-query", ["jq", "a", "a.json"], "7\n"],
      ["code", ["version"], `${VERSION}\n`],
    ];
    for (const [program, args, expected] of runs) {
      Deno.removeSync(join(app, program, "main.js"));
      assert.equal(await home.output(args, { env }), expected);
    }
  },
});

// With Deno standing in for denort the result does not run, but it shows what gets embedded.
Deno.test("the compiled form embeds every file of the bundle", async () => {
  await using home = new Home();
  await compile(home.at("compiled"), { env: { DENORT_BIN: Deno.execPath() } });
  const added = Deno.statSync(home.at("compiled")).size - Deno.statSync(Deno.execPath()).size;
  const content = new TextDecoder("latin1").decode(Deno.readFileSync(home.at("compiled")));
  // Files with the same content are embedded once.
  const contents = filesBelow(BUNDLE).map((file) => Deno.readFileSync(join(BUNDLE, file)));
  const sizes = new Map(contents.map((bytes) => [md5Hex(bytes), bytes.length]));
  assert.ok(added >= sizes.values().reduce((sum, size) => sum + size));
  const names = new Set(content.match(/(?<="n":")[^"]+/g));
  assert.deepEqual(filesBelow(BUNDLE).filter((file) => !names.has(file.split("/").at(-1))), []);
});

Deno.test("the lock file names no download host", () => {
  assert.doesNotMatch(Deno.readTextFileSync(join(ROOT, "deno.lock")), /https?:\/\//);
});
