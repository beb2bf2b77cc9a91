// Who is let in without a login, and what a request may cost before one.
import assert from "node:assert/strict";
import { addUser, listUsers } from "../../core/auth/users.ts";
import { openApp } from "../support/app.ts";
import { Home } from "../support/home.ts";
import { askAsOtherAccount, FROM_AFAR, testWithOtherAccount } from "../support/http.ts";

const OTHER_UID = 54321;
const ADMIN_ONLY = "/system/parts/warnings";
const PASSWORD = "long enough";

const openAs = (home: Home, account) =>
  openApp(home, {}, { account: () => Promise.resolve(account) });
const form = (fields, headers = {}) => ({
  method: "POST",
  body: new URLSearchParams(fields),
  headers,
});

Deno.test("the owner and root are admin, and a look-up that fails is not", async () => {
  await using home = new Home();
  const statusAs = async (account) => {
    await using app = await openAs(home, account);
    return (await app.request("/app/x/edit")).status;
  };
  for (const account of [Deno.uid(), 0, "unsupported"]) assert.equal(await statusAs(account), 200);
  for (const account of [OTHER_UID, "failed"]) assert.equal(await statusAs(account), 401);
  home.writeConfig({ web: { admin: "loopback" } });
  assert.equal(await statusAs(OTHER_UID), 200);
});

Deno.test("another account logs in and out, which deletes only a one-visit user", async () => {
  await using home = new Home();
  await using app = await openAs(home, OTHER_UID);
  const runtime = await home.runtime();
  const text = async (path, init?) => await (await app.request(path, init)).text();
  assert.match(await text("/system/overview"), /^This connection.*"admin": "loopback"/);
  for (const [username, keep] of [["guest", false], ["partner", true]] as const) {
    await addUser(runtime, username, PASSWORD, "helper", { keep });
    const answer = await app.request("/login", form({ username, password: PASSWORD }));
    const headers = { Cookie: answer.headers.get("Set-Cookie")!.split(";")[0] };
    assert.equal(/delete my account/.test(await text("/app/x/edit", { headers })), !keep);
    assert.equal((await app.request("/app/x/edit", { headers })).status, 200);
    await app.request("/logout", { headers });
    assert.equal((await app.request("/app/x/edit", { headers })).status, 401);
  }
  assert.deepEqual(listUsers(runtime).map(({ username }) => username), ["partner"]);
});

Deno.test("a user of an earlier release is kept at logout", async () => {
  await using home = new Home();
  await using app = await openAs(home, OTHER_UID);
  const runtime = await home.runtime();
  const { keep: _, ...record } = await addUser(runtime, "old", PASSWORD, "helper");
  home.write("DD/config/auth/users/old.json", JSON.stringify(record));
  const answer = await app.request("/login", form({ username: "old", password: PASSWORD }));
  const headers = { Cookie: answer.headers.get("Set-Cookie")!.split(";")[0] };
  assert.equal((await app.request("/logout", { headers })).status, 302);
  assert.equal(listUsers(runtime).length, 1);
});

Deno.test("a viewer sees output masked, also after a helper has seen it whole", async () => {
  await using home = new Home();
  home.write(".env", "DB_PASSWORD=hunter2<hunter2");
  const command = 'echo "cannot use $DB_PASSWORD"; exit 1';
  home.writeConfig({ collectors: [{ name: "db", command, cwd: "home" }] });
  await home.run(["collector", "run", "db"]);
  await using app = await openAs(home, OTHER_UID);
  for (const role of ["helper", "viewer"] as const) {
    await addUser(await home.runtime(), role, PASSWORD, role);
    const answer = await app.request("/login", form({ username: role, password: PASSWORD }));
    const headers = { Cookie: answer.headers.get("Set-Cookie")!.split(";")[0] };
    const html = await (await app.request("/system/overview?collector=db", { headers })).text();
    assert.match(html, /cannot use/);
    assert.equal(html.includes("hunter2"), role === "helper");
  }
});

Deno.test("before a login, a body is small, has few fields, and is read only if need be", async () => {
  await using home = new Home();
  await using app = await openAs(home, OTHER_UID);
  const status = async (path, init) => (await app.request(path, init)).status;
  const unread = async (path) => {
    const pull = () => assert.fail("the body was read");
    const body = new ReadableStream({ pull }, { highWaterMark: 0 });
    const headers = { ...FROM_AFAR, "Content-Length": "9" };
    return await status(path, { method: "POST", body, headers });
  };
  assert.deepEqual([await unread("/login"), await unread("/app/x")], [401, 401]);
  await addUser(await home.runtime(), "guest", PASSWORD, "helper");
  const large = form({ text: "x".repeat(70_000) });
  assert.deepEqual([await status("/login", large), await status("/app/x", large)], [413, 401]);
  const manyFields = form(Array.from({ length: 21 }, (_, index) => [`k${index}`, "v"]));
  for (let count = 0; count < 5; count++) assert.equal(await status("/login", manyFields), 413);
  assert.equal(await unread("/login"), 429);
});

Deno.test("a refused host is logged once, with the setting that would allow it", async () => {
  await using home = new Home();
  await using app = await openApp(home);
  const headers = { Host: "desk.test:7890" };
  for (const path of ["/", "/system/status"]) {
    assert.equal((await app.request(path, { headers })).status, 401);
  }
  assert.equal(app.log.length, 1);
  assert.match(app.log[0], /"desk\.test".*web\.ssl_subject_alt_names/);
});

testWithOtherAccount("the account is known under --ssl, and a port says nothing", async () => {
  await using home = new Home();
  for (const flags of [["--no-ssl"], ["--ssl"]]) {
    const url = await home.serve(flags) + ADMIN_ONLY;
    const ownCurl = ["curl", "-qsk", "-o/dev/null", "-w%{http_code} %{local_port}", url];
    // The server closes first, so that the port is free again at once.
    const { stdout } = await home.exec([...ownCurl, "--http1.1", "-H", "Connection: close"]);
    const [status, port] = stdout.split(" ");
    assert.equal(status, "200");
    const curlFlags = ["--local-port", `${port}-${Number(port) + 20}`];
    assert.equal((await askAsOtherAccount(url, { curlFlags })).status, 401);
  }
});
