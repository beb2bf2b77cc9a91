import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { SaxesParser } from "saxes";
import { readDataRows } from "../../../core/http/run/data.ts";
import { junitReport } from "../../../core/http/run/junit.ts";
import { toBytes } from "../../../runtime/text/decode.ts";
import { auth, rows, runCollection, startMock } from "./support.ts";

const collectionOf = (...requests) => ({ item: requests.map((request) => ({ request })) });

Deno.test("the narrowest enabled value is sent, and a secret one is masked", async () => {
  await using mock = startMock();
  const header = rows({ "X-Values": "{{a}} {{b}} {{c}} {{d}}", "X-Key": "{{key}}" });
  const variable = rows({ b: "collection", c: "collection", d: "collection" });
  const collection = { ...collectionOf({ url: `${mock.url}/reflect`, header }), variable };
  const [{ response }] = await runCollection(collection, {
    globals: rows({ a: "global", b: "global" }),
    environment: [
      { key: "b", value: "off", enabled: false },
      ...rows({ c: "environment", d: "environment" }),
      { key: "key", value: "hush-hush", type: "secret" },
    ],
    overrides: [["d", "typed"]],
  });
  assert.equal(mock.seen[0].headers["x-values"], "global collection environment typed");
  assert.equal(mock.seen[0].headers["x-key"], "hush-hush");
  assert.equal(JSON.parse(response.body).headers["x-key"], "[REDACTED]");
});

Deno.test("each $random token gets a value of its own", async () => {
  await using mock = startMock();
  const raw = "{{$randomEmail}} {{$randomIP}} {{$randomPassword}} {{$randomPassword}}";
  await runCollection(collectionOf({ method: "POST", url: mock.url, body: { mode: "raw", raw } }));
  const [email, address, first, second] = mock.seen[0].body.split(" ");
  assert.match(`${email} ${address}`, /^\S+@\S+ \d+\.\d+\.\d+\.\d+$/);
  assert.notEqual(first, second);
});

Deno.test("a run keeps cookies, and the next run starts with none", async () => {
  await using mock = startMock();
  await runCollection(collectionOf(`${mock.url}/cookies?set=a=1`, mock.url));
  await runCollection(collectionOf(mock.url));
  const sent = mock.seen.map(({ headers }) => headers.cookie);
  assert.deepEqual(sent, [undefined, "a=1", "a=1", undefined]);
});

Deno.test("a Digest challenge is answered as RFC 7616 computes it", async () => {
  await using mock = startMock();
  const path = "/digest?with=qop=auth,algorithm=SHA-256";
  const digest = auth("digest", { username: "ann", password: "pw" });
  const [{ ok }] = await runCollection(collectionOf({ url: mock.url + path, auth: digest }));
  const { authorization } = mock.seen[1].headers;
  const hash = (text) => createHash("sha256").update(text).digest("hex");
  const [, cnonce] = /cnonce="(\w+)"/.exec(authorization);
  const parts = [hash("ann:shop:pw"), "n0nce", "00000001", cnonce, "auth", hash(`GET:${path}`)];
  assert.ok(ok && authorization.includes(`response="${hash(parts.join(":"))}"`), authorization);
});

Deno.test("a client's OAuth token is fetched once for a run, and a refusal says why", async () => {
  await using mock = startMock();
  const client = { clientId: "id", clientSecret: "key", accessTokenUrl: `${mock.url}/oauth` };
  const request = (more) => {
    const fields = { grant_type: "client_credentials", ...client, ...more };
    return { url: `${mock.url}/profile`, auth: auth("oauth2", fields) };
  };
  const refused = request({ scope: "unknown", client_authentication: "body" });
  const reports = await runCollection(collectionOf(request(), request(), refused));
  assert.deepEqual(reports.map(({ ok }) => ok), [true, true, false]);
  assert.match(reports[2].error, /answered 400 and gave no token \(invalid_scope/);
  const asked = mock.seen.filter(({ path }) => path === "/oauth");
  assert.deepEqual(asked.map(({ headers, body }) => [headers.authorization, body]), [
    [`Basic ${btoa("id:key")}`, "grant_type=client_credentials"],
    [undefined, "grant_type=client_credentials&scope=unknown&client_id=id&client_secret=key"],
  ]);
});

Deno.test("data rows keep their digits, from CSV as a spreadsheet saves it or from JSON", async () => {
  const read = (name, text) => readDataRows(name, toBytes(text));
  assert.deepEqual(await read("a.csv", "\ufeffn;zip;id\r\n1.5;007;9007199254740993\r\n"), [
    { n: 1.5, zip: "007", id: "9007199254740993" },
  ]);
  assert.deepEqual(await read("a.json", '[{"id": 9007199254740993, "tags": [1]}]'), [
    { id: "9007199254740993", tags: [1] },
  ]);
  await assert.rejects(read("a.csv", "only,names\n"), /a.csv holds no rows of data/);
  await assert.rejects(read("a.csv", "Title\na,b\n1,2\n"), /a\.csv.*\nSave it in UTF-8, as CSV/);
  await assert.rejects(read("a.json", '[{"n": NaN}]'), /JSON has no NaN/);
});

Deno.test("JUnit is well-formed whatever the names, and counts a bad status", async () => {
  await using mock = startMock();
  const item = [{ name: '<a & "b">\x01', request: `${mock.url}/missing` }];
  const tags = [];
  const parser = new SaxesParser();
  parser.on(
    "opentag",
    ({ name, attributes }) => tags.push([name, attributes.name ?? attributes.message]),
  );
  parser.write(junitReport("Shop", await runCollection({ item }))).close();
  assert.deepEqual(tags.slice(2), [["testcase", '<a & "b">\ufffd'], ["failure", "404 Not Found"]]);
});
