import assert from "node:assert/strict";
import { LOGIN, ORDERS, SHOP, STAGING, startMock } from "../../core/http/support.ts";
import { Home } from "../../support/home.ts";
import { slowTest } from "../../support/needs.ts";

function varsFor(mock) {
  return ["--var", `baseUrl=${mock.url}`, "--var", "token=a=b"];
}

function writeCollection(home, requests) {
  const item = Object.entries(requests).map(([name, request]) => ({ name, request }));
  return home.write("c.json", JSON.stringify({ item }));
}

Deno.test("http imports a collection, and runs it in order with inherited auth", async () => {
  await using mock = startMock();
  await using home = new Home();
  const imported = await home.run(["http", "import", SHOP]);
  assert.equal(imported.stdout, 'Imported "Shop" with 4 requests.\n');

  const results = await home.json(["http", "run", "Shop", ...varsFor(mock)]);
  assert.deepEqual(results.map(({ ok }) => ok), [true, true, true, true]);
  assert.equal(results[0].response.body, ORDERS);
  assert.doesNotMatch(JSON.stringify(results), /Bearer/);
  assert.deepEqual(
    mock.seen.map(({ method, path, headers }) => [method, path, headers.authorization]),
    [
      ["GET", "/orders?status=open", "Bearer a=b"],
      ["POST", "/echo", "Bearer a=b"],
      ["DELETE", "/users/a%2Fb", "Basic cm9vdDpww6Q6c3M="],
      ["GET", "/health", undefined],
    ],
  );
  assert.equal(mock.seen[0].headers["x-debug"], undefined);
  assert.match(mock.seen[1].body, /9007199254740993,\n.*café/);
  assert.equal((await home.json(["http", "list", "Shop"])).length, 4);
  assert.equal((await home.json(["http", "export", "Shop"])).info.name, "Shop");
});

Deno.test("http run prints one request's body, or runs a folder", async () => {
  await using mock = startMock();
  await using home = new Home();
  const run = (...words) => home.run(["http", "run", SHOP, ...words, ...varsFor(mock)]);
  const { code, stdout, stderr } = await run("List orders");
  assert.deepEqual([code, stdout], [0, ORDERS]);
  assert.match(stderr, /200 OK, \d+ ms/);
  assert.match(
    (await run("Admin", "-o", "table")).stdout,
    /Admin\/Users\/Delete user +DELETE +200 OK/,
  );
  assert.match((await run("Helth")).stderr, /Did you mean: Health/);
  assert.equal((await run("Health", "--curl")).stdout, `curl ${mock.url}/health\n`);
  assert.equal(mock.seen.length, 2);
});

Deno.test("http run fails if any request does, and --bail stops there", async () => {
  await using mock = startMock();
  await using home = new Home();
  const file = writeCollection(home, { a: `${mock.url}/missing`, b: "{{nowhere}}", c: mock.url });
  const { code, stdout, stderr } = await home.run(["http", "run", file]);
  assert.deepEqual([code, JSON.parse(stdout).map(({ ok }) => ok)], [1, [false, false, true]]);
  assert.match(stderr, /b: There is no value for {{nowhere}}/);
  assert.equal(JSON.parse((await home.run(["http", "run", file, "--bail"])).stdout).length, 1);
});

Deno.test("http run uploads only from the folder that it is given", async () => {
  await using mock = startMock();
  await using home = new Home();
  const upload = (src) => ({ method: "PUT", url: mock.url, body: { mode: "file", file: { src } } });
  home.write("uploads/a.txt", "public");
  const outside = upload(home.write("private.txt", "private"));
  const file = writeCollection(home, { inside: upload("/elsewhere/a.txt"), outside });
  assert.match((await home.run(["http", "run", file, "inside"])).stderr, /--files DIR/);
  const { stderr } = await home.run(["http", "run", file, "--files", "uploads"]);
  assert.match(stderr, /outside: There is no file/);
  assert.deepEqual(mock.seen.map(({ body }) => body), ["public"]);
});

Deno.test("http stores an environment for its owner, masks it, and says what it skips", async () => {
  await using mock = startMock();
  await using home = new Home();
  const imported = await home.output(["http", "import", STAGING]);
  assert.equal(imported, 'Imported the environment "Staging" with 5 variables.\n');
  assert.equal(Deno.statSync(home.at("DD/config/api-environments/Staging.json")).mode & 0o77, 0);
  assert.doesNotMatch(await home.output(["http", "environments", "Staging"]), /correct-horse/);
  const flags = ["--environment", "Staging", "--var", `baseUrl=${mock.url}`];
  const { code, stderr } = await home.run(["http", "run", LOGIN, "--no-scripts", ...flags]);
  assert.equal(code, 1);
  assert.match(stderr, /3 tests: 3 skipped/);
  assert.deepEqual(mock.seen.map(({ path }) => path), ["/profile", "/missing"]);
});

slowTest("http run repeats scripts for each row of data, and writes JUnit", async () => {
  await using mock = startMock();
  await using home = new Home();
  const data = home.write("rows.csv", "user\nbob\nann\n");
  const flags = ["-e", STAGING, "--var", `baseUrl=${mock.url}`, "--data", data, "-o", "junit"];
  const { code, stdout, stderr } = await home.run(["http", "run", LOGIN, ...flags]);
  assert.equal(code, 1);
  assert.match(stderr, /Profile \(iteration 1\): The pre-request script of "Login" failed/);
  assert.match(stdout, /<testsuites name="Login" tests="5" failures="0" errors="2" /);
  assert.match(
    stdout,
    /name="The profile is found" classname="Account\/Profile \(iteration 2\)"\/>/,
  );
});
