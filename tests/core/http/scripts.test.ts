import assert from "node:assert/strict";
import { Home } from "../../support/home.ts";
import { slowTest } from "../../support/needs.ts";
import { rows, runCollection, scripts, startMock } from "./support.ts";

function collectionOf(mock, codeByName) {
  const item = Object.entries(codeByName).map(([name, code]) => {
    return { name, request: `${mock.url}/${name}`, event: scripts(code) };
  });
  return { item };
}

slowTest("a request that has tests is judged by them, and a failure has its name", async () => {
  await using mock = startMock();
  const collection = collectionOf(mock, {
    missing: { test: 'pm.test("absent", () => pm.response.to.have.status(404));' },
    differs: { test: 'pm.test("is two", () => pm.expect(1).to.equal(2));' },
    throws: { test: 'pm.test("first", () => {}); nothing();' },
    rejects: { test: 'await Promise.reject(new Error("refused"));' },
    later: { test: 'setTimeout(() => { throw new Error("late"); }, 1);' },
    syntax: { prerequest: "if (" },
  });
  const reports = await runCollection(collection, { scripts: true });
  assert.deepEqual(reports.map(({ ok }) => ok), [true, false, false, false, false, false]);
  const [, differs, throws, rejects, later, syntax] = reports;
  assert.deepEqual(differs.tests, [
    { name: "is two", status: "failed", error: "expected 1 to equal 2" },
  ]);
  assert.match(throws.error, /^The test script of "throws" failed: ReferenceError: nothing/);
  assert.match(rejects.error, /"rejects" failed: refused/);
  assert.match(later.error, /"later" failed: late/);
  assert.match(syntax.error, /^The pre-request script of "syntax" failed: SyntaxError/);
  assert.equal(mock.seen.at(-1).path, "/later");
});

slowTest("a script gets no file, process, environment or network", async () => {
  await using mock = startMock();
  await using home = new Home();
  const file = JSON.stringify(home.write("private.txt", "private"));
  const upload =
    `{ url: "${mock.url}/upload", method: "PUT", body: { mode: "file", file: { src: ${file} } } }`;
  const attempts = [
    `Deno.readTextFileSync(${file})`,
    `require("fs").readFileSync(${file})`,
    'require("child_process").execSync("true")',
    "process.env.HOME.length",
    `fetch("${mock.url}/fetched")`,
    `new XMLHttpRequest().open("GET", "${mock.url}/fetched")`,
    'import("node:fs")',
    'URL.constructor("return Deno")().pid',
    'pm.test.constructor("return Deno")().pid',
    `pm.sendRequest(${upload})`,
  ];
  const codes = [...attempts, `pm.sendRequest("${mock.url}/allowed")`];
  const named = codes.map((code, at) => [at, { prerequest: `await ${code};` }]);
  const reports = await runCollection(collectionOf(mock, Object.fromEntries(named)), {
    scripts: true,
  });
  assert.deepEqual(reports.map(({ ok }) => ok), [...attempts.map(() => false), true]);
  assert.deepEqual(reports.filter(({ error }) => /SyntaxError/.test(error)), []);
  assert.deepEqual(mock.seen.map(({ path }) => path), ["/allowed", `/${attempts.length}`]);
});

slowTest("a script is stopped at its limits, and the next one runs", async () => {
  await using mock = startMock();
  const next = { test: 'pm.test("runs", () => {});' };
  const run = (test, scriptTimeoutSeconds) => {
    const collection = collectionOf(mock, { greedy: { test }, next });
    return runCollection(collection, { scripts: true, scriptTimeoutSeconds });
  };
  const [spins] = await run("while (true);", 1);
  assert.match(spins.error, /"greedy" failed: It was stopped at the time limit of 1 s/);
  const [grows, after] = await run(
    "for (const all = [];;) all.push(new Uint8Array(1e7).fill(1));",
    0,
  );
  assert.match(grows.error, /memory limit of 512 MB/);
  assert.deepEqual(after.tests.map(({ status }) => status), ["passed"]);
});

slowTest("an override wins over a script, and a secret stays masked when it changes", async () => {
  await using mock = startMock();
  const prerequest = `
    console.log(pm.environment.get("who"), pm.environment.get("key"));
    pm.environment.set("who", "script");
    pm.environment.set("key", "second-secret");
    console.log({ key: pm.environment.get("key") });`;
  const request = `${mock.url}/{{who}}/{{key}}`;
  const [{ logs }] = await runCollection({ item: [{ request, event: scripts({ prerequest }) }] }, {
    scripts: true,
    environment: [...rows({ who: "stored" }), {
      key: "key",
      value: "first-secret",
      type: "secret",
    }],
    overrides: [["who", "typed"]],
  });
  assert.equal(mock.seen[0].path, "/typed/second-secret");
  assert.deepEqual(logs, ["typed [REDACTED]", '{ key: "[REDACTED]" }']);
});

slowTest("Postman's older names add nothing to a script's output", async () => {
  await using mock = startMock();
  const test = 'postman.setEnvironmentVariable("a", CryptoJS.MD5(responseBody).toString());';
  const [{ ok, logs }] = await runCollection(collectionOf(mock, { a: { test } }), {
    scripts: true,
  });
  assert.deepEqual([ok, logs], [true, []]);
});

slowTest("a script reads and fills the run's cookie jar", async () => {
  await using mock = startMock();
  const prerequest = `
    const jar = pm.cookies.jar();
    jar.set("${mock.url}", "made", "1", () => {
      jar.get("${mock.url}", "made", (error, value) => console.log(error, value));
    });`;
  const [{ logs }] = await runCollection(collectionOf(mock, { a: { prerequest } }), {
    scripts: true,
  });
  assert.deepEqual([logs, mock.seen[0].headers.cookie], [["null 1"], "made=1"]);
});
