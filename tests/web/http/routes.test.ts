import assert from "node:assert/strict";
import { apiWorkspaceRoutes } from "../../../web/http/routes.ts";
import { draftOf, rows, startMock } from "../../core/http/support.ts";
import { Home } from "../../support/home.ts";
import { ask, logIn } from "../../support/http.ts";

function post(url, name, body) {
  return fetch(`${url}/system/http/${name}`, { method: "POST", body: JSON.stringify(body) });
}

function send(url, request) {
  const limits = { timeoutSeconds: 60, sizeMb: 1 };
  return post(url, "send", { id: "1", draft: draftOf(request), values: [], files: [], ...limits });
}

Deno.test("the API workspace's routes", async (t) => {
  await using mock = startMock();
  await using home = new Home();
  const url = await home.serve();

  await t.step("are closed to a viewer and open to a helper", async () => {
    const headers = await logIn(home, url, "viewer");
    for (const { methods: [method], path } of apiWorkspaceRoutes) {
      assert.equal((await ask(url + path, { method, headers })).status, 403, path);
    }
    const helper = { headers: await logIn(home, url, "helper") };
    assert.equal((await ask(`${url}/system/http/collections`, helper)).status, 200);
  });

  await t.step("send nothing that the service would take for the admin's", async () => {
    const header = rows({ Via: "", Connection: "via", Host: "localhost" });
    await (await send(url, { url: `${mock.url}/redirect?to=/next`, header })).json();
    assert.deepEqual(mock.seen.map(({ headers }) => headers.host), ["localhost", "localhost"]);
    const address = `${url}/system/http/collections`;
    assert.equal((await ask(address, { headers: { host: "localhost" } })).status, 200);
    for (const { headers } of mock.seen) {
      assert.equal((await ask(address, { headers })).status, 401);
    }
  });

  await t.step("read no file that a request names", async () => {
    const body = { mode: "file", file: { src: home.write("private.txt", "private") } };
    const response = await send(url, { method: "PUT", url: mock.url, body });
    assert.match(await response.text(), /has not been chosen/);
    assert.ok(mock.seen.every(({ method }) => method !== "PUT"));
  });

  await t.step("serve what claims to be a PDF as nothing else", async () => {
    const { pdfUrl } = await (await send(url, { url: `${mock.url}/false-pdf` })).json();
    const { headers } = await ask(url + pdfUrl);
    assert.equal(headers["content-type"], "application/pdf");
    assert.equal(headers["x-content-type-options"], "nosniff");
  });

  await t.step("name the field that a bad body lacks", async () => {
    const response = await post(url, "send", { draft: {} });
    assert.deepEqual([response.status, await response.text()], [
      400,
      '"draft.name" is missing or cannot be used.\n',
    ]);
  });
});
