import assert from "node:assert/strict";
import { curlFor } from "../../../core/http/run/run.ts";
import { Scopes } from "../../../core/http/run/scopes.ts";
import { exportCollection, readCollectionFile } from "../../../core/http/store.ts";
import { Home } from "../../support/home.ts";
import { auth, draftOf, rows, runCollection, scripts, startMock } from "./support.ts";

Deno.test("a report holds no cookie, and nothing that a request logs in with", async () => {
  await using mock = startMock();
  const item = [
    { name: "Log in", request: `${mock.url}/cookies?set=sid%3Dhidden-cookie` },
    {
      name: "Echo",
      request: {
        method: "POST",
        url: `${mock.url}/reflect`,
        auth: auth("apikey", { key: "X-Pass-It", value: "{{t}}" }),
        body: { mode: "raw", raw: "{{password}} {{t}} {{user}}" },
      },
    },
  ];
  const environment = rows({ t: "hidden-key", password: "hidden-word", user: "ann-is-shown" });
  const reports = JSON.stringify(await runCollection({ item }, { environment }));
  assert.equal(mock.seen.at(-1).headers.cookie, "sid=hidden-cookie");
  assert.match(reports, /ann-is-shown/);
  assert.doesNotMatch(reports, /hidden/);
});

Deno.test("without scripts, each test is reported as skipped", async () => {
  await using mock = startMock();
  const item = [`pm.test("It's there", f); tests['old'] = true`, "check()"]
    .map((test) => ({ name: "A", request: mock.url, event: scripts({ test }) }));
  const tests = (await runCollection({ item }, { scripts: false })).flatMap((it) => it.tests);
  assert.deepEqual(tests.map(({ name }) => name), ["It's there", "old", 'The test script of "A"']);
  assert.ok(tests.every(({ status }) => status === "skipped"));
});

Deno.test("an export and a curl command lose their credentials, and nothing else", async () => {
  await using home = new Home();
  const build = (secret) => ({
    variable: rows({ t: secret("1"), authUrl: "http://a.test", password: secret("2") }),
    auth: auth("bearer", { token: "{{t}}" }),
    item: [{
      name: "Log in",
      event: scripts({ test: ["const token = pm.response.json().token;"] }),
      request: {
        method: "POST",
        url: `{{authUrl}}/in?api_key=${secret("3")}&token={{t}}`,
        auth: auth("apikey", { key: "X-Key", value: secret("4") }),
        header: rows({ Cookie: secret("5"), Accept: "*/*" }),
        body: { mode: "raw", raw: `{"password": "{{password}}", "secret": "${secret("6")}"}` },
      },
    }],
  });
  const collection = build((number) => `hidden${number}`);
  const stored = readCollectionFile(home.write("a.json", JSON.stringify(collection)));
  const { info: _, ...exported } = JSON.parse(exportCollection(stored));
  assert.deepEqual(exported, build(() => "[REDACTED]"));
  const scopes = new Scopes({ collection: collection.variable, overrides: [["t", "typed"]] });
  const command = await curlFor(draftOf(collection.item[0].request), scopes);
  assert.match(command, /a\.test\/in.*token=typed/);
  assert.doesNotMatch(command, /hidden/);
});
