import assert from "node:assert/strict";
import { curlCommand } from "../../../core/http/curl.ts";
import {
  environmentPath,
  readEnvironmentFile,
  saveEnvironment,
} from "../../../core/http/environments.ts";
import { draftFromCurl, isCurlCommand } from "../../../core/http/from-curl.ts";
import { importFile } from "../../../core/http/import.ts";
import { prepareDraft } from "../../../core/http/run/run.ts";
import { loadCollection } from "../../../core/http/store.ts";
import { join } from "../../../runtime/path.ts";
import { toBytes } from "../../../runtime/text/decode.ts";
import { FIXTURES, Home } from "../../support/home.ts";
import { auth, draftOf, rows, runCollection, scripts, STAGING, startMock } from "./support.ts";

const importJson = (runtime, value) =>
  importFile(runtime, toBytes(JSON.stringify(value)), "a.json");
const summary = ({ method, path, headers, body }) => [method, path, headers.authorization, body];

Deno.test("an OpenAPI 3 description in YAML becomes requests that can be sent", async () => {
  await using mock = startMock();
  await using home = new Home();
  const runtime = await home.runtime();
  const path = join(FIXTURES, "http", "orders.openapi.yaml");
  const { name, entries } = await importFile(runtime, Deno.readFileSync(path), path);
  assert.deepEqual(entries.map(({ id }) => id), [
    "Orders",
    "Orders/List orders",
    "Orders/createOrder",
    "DELETE /orders/{id}",
  ]);
  const { collection, outline } = loadCollection(runtime, name);
  assert.equal(outline.variables[0].value, "https://eu.shop.example/v1");
  const overrides = [["baseUrl", mock.url], ["bearerToken", "t"], ["id", "7"]];
  await runCollection(collection, { overrides });
  mock.seen[1].body = JSON.parse(mock.seen[1].body);
  assert.deepEqual(mock.seen.map(summary), [
    ["GET", "/orders?status=open", undefined, ""],
    ["POST", "/orders", "Bearer t", { item: "Teapot", count: 1, parts: [] }],
    ["DELETE", "/orders/7", "Bearer t", ""],
  ]);
});

Deno.test("Swagger 2 is imported, and a remote reference is listed but not fetched", async () => {
  await using mock = startMock();
  await using home = new Home();
  const runtime = await home.runtime();
  const parameters = [{ in: "formData", name: "note", default: "a b" }, { $ref: `${mock.url}/p` }];
  const { name, notRun } = await importJson(runtime, {
    swagger: "2.0",
    info: { title: "Notes" },
    ...{ host: new URL(mock.url).host, schemes: ["http"], basePath: "/v2" },
    paths: { "/notes": { post: { parameters } } },
  });
  assert.deepEqual(notRun, [{ where: "Notes", what: `reference to ${mock.url}/p` }]);
  await runCollection(loadCollection(runtime, name).collection);
  assert.deepEqual(mock.seen.map(summary), [["POST", "/v2/notes", undefined, "note=a%20b"]]);
  await assert.rejects(importJson(runtime, { swagger: "1.2" }), /Use OpenAPI 3 or Swagger 2/);
});

Deno.test("an import lists whatever cannot be sent", async () => {
  await using home = new Home();
  const item = [
    { request: { auth: auth("hawk", {}) } },
    { request: { auth: auth("oauth1", { signatureMethod: "HMAC-SHA1" }) } },
    { request: { auth: auth("oauth1", { signatureMethod: "RSA-SHA1" }) } },
    { request: { auth: auth("oauth2", { grant_type: "implicit" }) } },
    { request: { auth: auth("digest", {}), url: "wss://shop.example" } },
    { request: {}, protocolProfileBehavior: { strictSSL: false, disableUrlEncoding: true } },
    { request: {}, event: scripts({ test: 'pm.vault.get("key")' }) },
  ];
  const { notRun } = await importJson(await home.runtime(), { item });
  assert.deepEqual(notRun.map(({ what }) => what), [
    "hawk auth",
    "OAuth 1 RSA signature",
    "OAuth 2 implicit login",
    "wss address",
    "disableUrlEncoding setting",
    "skipping the certificate check",
    "pm.vault",
  ]);
});

Deno.test("an edited environment keeps the secrets that the editor never saw", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const load = async () =>
    (await importFile(runtime, Deno.readFileSync(STAGING), STAGING)).environment;
  const view = await load();
  assert.doesNotMatch(JSON.stringify(view), /correct-horse/);
  assert.equal((await load()).name, "Staging 2");
  const variables = [{ ...view.variables[3], key: "pass" }];
  const renamed = saveEnvironment(runtime, "Staging", { ...view, name: "Live", variables });
  assert.deepEqual(readEnvironmentFile(environmentPath(runtime, "Live")).values, [
    { key: "pass", value: "correct-horse", type: "secret", enabled: true },
  ]);
  assert.throws(() => environmentPath(runtime, "Staging"), /no environment "Staging"/);
  assert.throws(() => saveEnvironment(runtime, "Live", view), /changed elsewhere/);
  const taken = { ...renamed, name: "staging 2" };
  assert.throws(() => saveEnvironment(runtime, "Live", taken), /already an environment/);
});

Deno.test("a curl command is read as a shell and curl would read it", async () => {
  const read = async (command) => {
    const { method, url, headers, payload } = await prepareDraft(draftFromCurl(command), new Map());
    return [method, url, Object.fromEntries(headers), payload?.text];
  };
  const form = { "Content-Type": "application/x-www-form-urlencoded" };
  assert.deepEqual(
    await read("$ curl -sSLXPUT a.test \\\r\n -H 'X-A: $(b)' --data-raw $'it\\'s\\n' | jq"),
    ["PUT", "http://a.test/", { "X-A": "$(b)", ...form }, "it's\n"],
  );
  assert.deepEqual(
    await read('curl ^"http://a.test/?a=1^&b=2^" ^\n -b ^"c=^\\^"d^\\^"^"'),
    ["GET", "http://a.test/?a=1&b=2", { Cookie: 'c="d"' }, undefined],
  );
  assert.deepEqual(
    await read("curl -G -d a=1 --data-urlencode 'b=c d' -o out --url a.test"),
    ["GET", "http://a.test/?a=1&b=c%20d", {}, undefined],
  );
  assert.throws(() => draftFromCurl("curl 'a.test"), /quote in this command is not closed/);
  assert.throws(() => draftFromCurl("curl -v"), /has no address/);
});

Deno.test("a curl command ends where a shell ends it, and reads its standard input", () => {
  const cases = [
    ["curl a.test/x|jq -r .a", "a.test/x", ""],
    ["curl a.test/x;echo -d no", "a.test/x", ""],
    ["curl a.test/x&&curl b.test -d no", "a.test/x", ""],
    ["curl a.test/x\ncurl b.test -d no", "a.test/x", ""],
    ["curl a.test/x>out -d yes", "a.test/x", "yes"],
    ["curl 2>/dev/null a.test/x -d 'a|b;c' 2>&1", "a.test/x", "a|b;c"],
    ["curl a.test/?a=1&b=2#top\n  -d yes", "a.test/?a=1&b=2#top", "yes"],
    ["# It's an order\r\n\r\n# Try it\r\n$ curl a.test # don't -d this", "a.test", ""],
    ['curl -d @- <<\'EOF\' a.test | jq\n{"a":\n"it\'s \\$1"}\nEOF', "a.test", '{"a":"it\'s \\$1"}'],
    ["curl a.test --data-binary @- <<-END\n\t\\$1\n\tEND\necho", "a.test", "$1\n"],
    ["curl a.test --json @- <<< '[1]'", "a.test", "[1]\n"],
    ['curl a.test -d "$(cat <<EOF\n{"a": 1}\nEOF\n)"', "a.test", '{"a": 1}'],
    ["curl a.test -d $'\\xc3\\xa9 \\303\\251 \\u00e9 \\U0001f600 \\d'", "a.test", "é é é 😀 \\d"],
  ];
  for (const [command, ...expected] of cases) {
    assert.ok(isCurlCommand(command), command);
    const { url, body } = draftFromCurl(command);
    assert.deepEqual([url, body.raw], expected, command);
  }
  assert.equal(draftFromCurl("curl a.test -d @- < order.json").body.file, "order.json");
  assert.equal(draftFromCurl("curl a.test --data-binary @- <<E\n@me\nE").body.raw, "@me\n");
  assert.throws(() => draftFromCurl("curl a.test -d @- <<EOF\n{"), /here-document has no end/);
  assert.throws(() => draftFromCurl("curl a.test -d $'\\xe9'"), /is not UTF-8/);
});

Deno.test("a request copied as curl and pasted back is the same request", async () => {
  const formdata = [...rows({ a: "@'b\"" }), { key: "f", type: "file", src: 'x;"y.png' }];
  const request = { method: "PATCH", url: "http://a.test/?q=[1]", header: rows({ "X-Empty": "" }) };
  const login = auth("digest", { username: "ann", password: "p:w" });
  const draft = draftOf({ ...request, body: { mode: "formdata", formdata }, auth: login });
  const prepared = await prepareDraft({ ...draft, followRedirects: false }, new Map());
  assert.deepEqual(await prepareDraft(draftFromCurl(curlCommand(prepared)), new Map()), prepared);
});
