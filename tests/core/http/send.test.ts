import assert from "node:assert/strict";
import { curlCommand } from "../../../core/http/curl.ts";
import { bodyText } from "../../../core/http/media.ts";
import { prepare } from "../../../core/http/prepare.ts";
import { nextHop } from "../../../core/http/redirects.ts";
import { send } from "../../../core/http/send.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { auth, draftOf, rows, startMock } from "./support.ts";

const AWKWARD = `@it's "a" $HOME \`id\` \\ é;type=x,&#+ 100%`;

function prepared(request, values = {}) {
  return prepare(draftOf(request), new Map(Object.entries(values)));
}

function sent(request, values = {}, options = {}) {
  const files = () => ({ bytes: new TextEncoder().encode("file content") });
  return send(prepared(request, values), { timeoutSeconds: 60, sizeMb: 1, files, ...options });
}

Deno.test("a token's value stays inside its parameter, header or field", async () => {
  await using mock = startMock();
  const body = { mode: "urlencoded", urlencoded: rows({ field: "{{x}}" }) };
  const request = {
    method: "POST",
    url: "{{base}}/?q={{x}}&flag",
    header: rows({ "X-A": "{{x}}" }),
    body,
  };
  const { exchange } = await sent(request, { base: "{{origin}}", origin: mock.url, x: AWKWARD });
  const [seen] = mock.seen;
  assert.deepEqual([...new URL(seen.path, mock.url).searchParams], [["q", AWKWARD], ["flag", ""]]);
  assert.deepEqual([...await seen.form()], [["field", AWKWARD]]);
  assert.equal(seen.headers["x-a"], AWKWARD.replace("é", "Ã©"));
  assert.equal(exchange.status, 200);
});

Deno.test("multipart and GraphQL bodies arrive whole", async () => {
  await using mock = startMock();
  const formdata = [
    { key: 'a"b', value: "one" },
    { key: "off", value: "two", disabled: true },
    { key: "doc", type: "file", src: ["C:\\tmp\\a.txt", "/tmp/b.txt"] },
  ];
  const header = rows({ "Content-Type": "multipart/form-data", "Content-Length": "3" });
  await sent({ method: "POST", url: mock.url, header, body: { mode: "formdata", formdata } });
  const form = await mock.seen[0].form();
  assert.deepEqual([...form.values()].map((part) => part.name ?? part), ["one", "a.txt", "b.txt"]);
  assert.equal(await form.get("doc").text(), "file content");

  const graphql = { query: "{ a }", variables: '{ "id": 9007199254740993 }' };
  await sent({ method: "POST", url: mock.url, body: { mode: "graphql", graphql } });
  assert.equal(mock.seen[1].body, '{"query":"{ a }","variables":{"id":9007199254740993}}');
  assert.equal(mock.seen[1].headers["content-type"], "application/json");
});

Deno.test("each kind of auth lands where it belongs", () => {
  const withAuth = (type, fields) =>
    prepared({ url: "localhost/?k=old", auth: auth(type, fields) });
  assert.deepEqual(withAuth("bearer", { token: "t" }).headers, [["Authorization", "Bearer t"]]);
  assert.deepEqual(withAuth("oauth2", { accessToken: "t" }).headers, [[
    "Authorization",
    "Bearer t",
  ]]);
  assert.deepEqual(withAuth("apikey", { key: "K", value: "v" }).headers, [["K", "v"]]);
  assert.equal(
    withAuth("apikey", { key: "k", value: "a&b", in: "query" }).url,
    "http://localhost/?k=a%26b",
  );
  const inAddress = prepared({ url: "http://me:p%40ss+@localhost/" });
  assert.deepEqual(inAddress.headers, [["Authorization", `Basic ${btoa("me:p@ss+")}`]]);
  assert.equal(inAddress.url, "http://localhost/");
  assert.throws(() => withAuth("ntlm", {}), /Cannot send "ntlm" auth/);
});

Deno.test("what cannot be sent rightly is refused, with the cause", () => {
  assert.throws(() => prepared({}), /has no address/);
  for (const url of ["file:///notes.txt", "/orders", "ftp://localhost/"]) {
    assert.throws(() => prepared({ url }), /Cannot send to/);
  }
  assert.throws(
    () => prepared({ url: "{{a}}/{{b}}" }, { a: "{{a}}" }),
    /no value for {{a}}, {{b}}/,
  );
  const header = rows({ "X-A": "{{x}}" });
  assert.throws(() => prepared({ url: "localhost", header }, { x: "a\r\nB: c" }), /line break/);
  const doubling = Array.from(
    { length: 40 },
    (_, at) => [`t${at}`, `{{t${at + 1}}}{{t${at + 1}}}`],
  );
  assert.throws(() => prepared({ url: "{{t0}}" }, Object.fromEntries(doubling)), /expand too far/);
});

Deno.test("a body that is not sent as written says so", () => {
  const body = { mode: "raw", raw: "Dear {{name}}" };
  assert.match(
    prepared({ url: "localhost", body }).notes[0],
    /GET request is sent without its body/,
  );
  const { payload, notes } = prepared({ method: "PUT", url: "localhost", body });
  assert.equal(payload.text, "Dear {{name}}");
  assert.match(notes[0], /{{name}} as written/);
});

Deno.test("credentials follow a redirect within an origin, and never beyond it", async () => {
  await using mock = startMock();
  await using other = startMock();
  const secrets = {
    header: rows({ Cookie: "secret", "X-Own": "secret", Accept: "text/csv" }),
    auth: auth("apikey", { key: "X-Key", value: "secret" }),
  };
  await sent({ url: `${mock.url}/redirect?to=/next`, ...secrets });
  assert.equal(mock.seen[1].headers["x-key"], "secret");

  const { exchange } = await sent({ url: `${mock.url}/redirect?to=${other.url}/next`, ...secrets });
  assert.deepEqual(exchange.redirects, [{ status: 302, to: `${other.url}/next` }]);
  assert.doesNotMatch(JSON.stringify(other.seen[0]), /secret/);
  assert.equal(other.seen[0].headers.accept, "text/csv");
});

Deno.test("redirects change the method as browsers do, and keep a body to its origin", async () => {
  await using mock = startMock();
  await using other = startMock();
  const post = (status, to) => {
    const url = `${mock.url}/redirect?status=${status}&to=${to}`;
    return sent({ method: "POST", url, body: { mode: "raw", raw: "password" } });
  };
  for (
    const [status, method, body] of [[302, "GET", ""], [303, "GET", ""], [307, "POST", "password"]]
  ) {
    await post(status, "/next");
    assert.deepEqual([mock.seen.at(-1).method, mock.seen.at(-1).body], [method, body]);
  }
  const { exchange } = await post(307, other.url);
  assert.deepEqual([exchange.status, other.seen], [307, []]);
  assert.match(exchange.notes[0], /would send the body/);
  assert.match((await sent({ url: `${mock.url}/loop` })).exchange.notes[0], /after 10 redirects/);
  const hop = { method: "GET", url: mock.url, headers: [], body: null };
  assert.match(nextHop(hop, 302, "file:///notes.txt", 0), /not followed/);
});

Deno.test("the size limit counts what is decompressed, and the timeout covers the body", async () => {
  await using mock = startMock();
  const { exchange, body } = await sent({ url: `${mock.url}/bomb` });
  assert.deepEqual([exchange.truncated, body.length], [true, 1 << 20]);
  await assert.rejects(
    sent({ url: `${mock.url}/never` }, {}, { timeoutSeconds: 0.2 }),
    /after 0.2 s/,
  );
});

Deno.test("an event stream is handed on as it arrives, and kept when it is broken off", async () => {
  await using mock = startMock();
  const pieces = [];
  const stop = new AbortController();
  function onEvents(bytes) {
    pieces.push(new TextDecoder().decode(bytes));
    if (pieces.length === 2) mock.seen[0].emit("data: second\n\n");
    if (pieces.length === 3) stop.abort();
  }
  const { exchange, body } = await sent(`${mock.url}/events`, {}, {
    onEvents,
    signal: stop.signal,
  });
  assert.deepEqual(pieces, ["", "data: first\n\n", "data: second\n\n"]);
  assert.equal(new TextDecoder().decode(body), pieces.join(""));
  assert.ok(exchange.truncated);
  assert.match(exchange.notes[0], /broken off/);
});

Deno.test("a failed connection names the origin but not the query", async () => {
  await using mock = startMock();
  const origin = mock.url.replace("http", "https");
  await assert.rejects(sent({ url: `${origin}/?key=secret` }), ({ message }) => {
    return message.startsWith(`The request to ${origin} failed: `) && !message.includes("secret");
  });
});

Deno.test("text is read in the charset that the response names", async () => {
  await using mock = startMock();
  const { exchange, body } = await sent({ url: `${mock.url}/latin` });
  assert.equal(bodyText(exchange.headers, body), "café");
});

testWith(["curl"], "a copied curl command sends what we send", async () => {
  await using mock = startMock();
  await using home = new Home();
  home.write('a "b";c.txt', "file content");
  const formdata = [
    { key: "plain", value: AWKWARD },
    { key: "typed", value: AWKWARD, contentType: "text/plain" },
    { key: "doc", type: "file", src: 'a "b";c.txt' },
  ];
  const essence = async ({ method, path, headers, body, form }) => {
    const isForm = headers["content-type"].startsWith("multipart");
    const parts = isForm && [...await form()].map(([key, part]) => [key, part.size ?? part]);
    return [method, path, headers["x-a"], headers["x-empty"], parts || body];
  };
  for (const body of [{ mode: "raw", raw: `${AWKWARD}\nline` }, { mode: "formdata", formdata }]) {
    const header = rows({ "X-A": AWKWARD, "X-Empty": "" });
    const request = { method: "PATCH", url: `${mock.url}/?a[0]={1}&b=it's`, header, body };
    await sent(request);
    const { code, stderr } = await home.exec(["sh", "-c", curlCommand(prepared(request))]);
    assert.equal(code, 0, stderr);
    assert.deepEqual(await essence(mock.seen.at(-1)), await essence(mock.seen.at(-2)));
  }
});
