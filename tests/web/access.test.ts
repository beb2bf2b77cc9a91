import assert from "node:assert/strict";
import { MAX_FAILURES } from "../../core/auth/throttle.ts";
import { Home } from "../support/home.ts";
import { ask, FROM_AFAR, logIn } from "../support/http.ts";

const statusOf = async (url, options) => (await ask(url, options)).status;

Deno.test("a request that came through a proxy is never the admin's", async () => {
  await using home = new Home();
  const status = `${await home.serve()}/system/status`;
  assert.equal(await statusOf(status), 200);
  for (const name of ["Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP", "Via"]) {
    assert.equal(await statusOf(status, { headers: { [name]: "127.0.0.1" } }), 401, name);
  }
});

Deno.test("only our own origin may post: another local port is foreign", async () => {
  await using home = new Home();
  home.write("DD/dashboards/form", "HTML: taken");
  const url = await home.serve();
  const post = (headers) => statusOf(`${url}/app/form`, { form: {}, headers });
  assert.equal(await post({ Origin: url.replace("127.0.0.1", "localhost") }), 200);
  assert.equal(await post({ Origin: "null", "Sec-Fetch-Site": "same-origin" }), 200);
  assert.equal(await post({ Origin: "http://localhost:3000" }), 403);
  assert.equal(await post({ Origin: "null" }), 403);
});

Deno.test("removing a user ends their session at once", async () => {
  await using home = new Home();
  const url = await home.serve();
  const headers = await logIn(home, url, "helper");
  assert.equal(await statusOf(`${url}/system/status`, { headers }), 200);
  await home.output(["auth", "remove-user", "helper"]);
  assert.equal(await statusOf(`${url}/system/status`, { headers }), 401);
});

Deno.test("a viewer looks, but gets no source, save, token or action by any way round", async () => {
  await using home = new Home();
  home.write("DD/dashboards/deck", "HTML: deck [%# private remark %]");
  home.write("DD/dashboards/shortcut", "/app/deck/source");
  home.write("DD/config/routes.json", '{"/peek": "/app/deck/edit"}');
  const url = await home.serve([], { env: { DEVELOPER_DASHBOARD_ALLOW_TRANSIENT_URLS: "1" } });
  const headers = await logIn(home, url, "viewer");
  const { status, text } = await ask(`${url}/app/deck`, { headers });
  assert.equal(status, 200);
  assert.doesNotMatch(text, /deck\/edit|private remark/);

  const { render } = await home.json(["page", "urls", "deck"]);
  for (const path of ["/app/shortcut", "/peek", render, `/ajax?${render.split("&")[1]}`]) {
    assert.equal(await statusOf(url + path, { headers }), 403, path);
  }
  assert.equal(await statusOf(`${url}/app/unwritten`, { headers }), 404);
  const form = { instruction: "BOOKMARK: deck\n---\nHTML: changed" };
  assert.equal(await statusOf(`${url}/`, { headers, form }), 403);
  assert.match(home.read("DD/dashboards/deck"), /private remark/);
});

Deno.test("failed logins are throttled, even when sent side by side", async () => {
  await using home = new Home();
  await home.output(["auth", "add-user", "guest", "long enough"]);
  const login = `${await home.serve()}/login`;
  const attempt = (password, from) =>
    statusOf(login, { headers: FROM_AFAR, form: { username: "guest", password }, from });
  const guesses = await Promise.all(Array.from({ length: 8 }, (_, n) => attempt(`guess ${n}`)));
  assert.equal(guesses.filter((status) => status === 401).length, MAX_FAILURES);
  assert.equal(await attempt("long enough"), 429);
  assert.equal(await attempt("long enough", "127.0.0.2"), 302);
});

Deno.test("a login returns only to a path of ours", async () => {
  await using home = new Home();
  await home.output(["auth", "add-user", "guest", "long enough"]);
  const login = `${await home.serve()}/login`;
  const foreign = [
    "//stranger.example",
    "/\\stranger.example",
    "http://x.example",
    "/\t/x",
    "/logout",
  ];
  for (const redirect_to of foreign) {
    const form = { username: "guest", password: "long enough", redirect_to };
    assert.equal((await ask(login, { headers: FROM_AFAR, form })).headers.location, "/");
  }
});

Deno.test("a body over the limit is refused, declared or not", async () => {
  await using home = new Home();
  const url = await home.serve();
  const declared = { method: "POST", headers: { "Content-Length": String(33 << 20) } };
  assert.equal(await statusOf(`${url}/app/nothing`, declared), 413);
  const body = ReadableStream.from([new Uint8Array(32 << 20), new Uint8Array(1)]);
  const response = await fetch(`${url}/app/nothing`, { method: "POST", body });
  assert.equal(response.status, 413);
  assert.match(await response.text(), /at most 32 MB/);
});

Deno.test("under --ssl the client keeps its true address", async () => {
  await using home = new Home();
  const url = await home.serve(["--ssl"], { env: { PATH: home.bin } });
  assert.equal(await statusOf(`${url}/system/status`), 200);
  const headers = await logIn(home, url, "helper");
  assert.equal(await statusOf(`${url}/system/status`, { headers }), 200);
  assert.equal(await statusOf(`${url}/system/status`, { headers, from: "127.0.0.2" }), 401);

  const plain = await ask(`${url.replace("https", "http")}/app/x?y=1`, { headers: FROM_AFAR });
  assert.deepEqual([plain.status, plain.headers.location], [307, `${url}/app/x?y=1`]);
});

Deno.test("the certificate is kept until a name is missing from it", async () => {
  await using home = new Home();
  await home.serve(["--ssl"]);
  const first = home.read("DD/certs/server.crt");
  await home.output(["restart"]);
  assert.equal(home.read("DD/certs/server.crt"), first);
  const config = JSON.parse(home.read("DD/config/config.json"));
  home.writeConfig({ web: { ...config.web, ssl_subject_alt_names: ["bridge.test"] } });
  await home.output(["restart"]);
  assert.notEqual(home.read("DD/certs/server.crt"), first);
});
