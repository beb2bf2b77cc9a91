import assert from "node:assert/strict";
import { collectionFromOpenApi } from "../../../core/http/openapi/collection.ts";
import { auth, runCollection, startMock } from "./support.ts";

const LIST = ["a", "b"];
const OBJECT = { x: 1, y: 2 };

function converted(operation, root = {}, path = "/hats") {
  const description = { openapi: "3.1.1", paths: { [path]: { post: operation } }, ...root };
  return collectionFromOpenApi(description, "hats.yaml");
}

Deno.test("a parameter is written in its style", async () => {
  await using mock = startMock();
  const cases = [
    [{ example: LIST }, "/hats?p=a&p=b"],
    [{ example: LIST, explode: false }, "/hats?p=a,b"],
    [{ example: LIST, style: "pipeDelimited" }, "/hats?p=a|b"],
    [{ example: LIST, style: "spaceDelimited" }, "/hats?p=a%20b"],
    [{ example: OBJECT }, "/hats?x=1&y=2"],
    [{ example: OBJECT, explode: false }, "/hats?p=x,1,y,2"],
    [{ example: OBJECT, style: "deepObject" }, "/hats?p[x]=1&p[y]=2"],
    [{ content: { "application/json": { example: [1, 2] } } }, "/hats?p=[1,2]"],
    [{ example: "1+1 & 5%" }, "/hats?p=1%2B1%20%26%205%25"],
    [{ type: "array", default: LIST }, "/hats?p=a,b"],
    [{ type: "array", default: LIST, collectionFormat: "multi" }, "/hats?p=a&p=b"],
    [{ in: "path", example: OBJECT, explode: true }, "/hats/x=1,y=2"],
    [{ in: "path", example: LIST, style: "label", explode: true }, "/hats/.a.b"],
    [{ in: "path", example: LIST, style: "matrix" }, "/hats/;p=a,b"],
  ];
  for (const [how, expected] of cases) {
    const parameters = [{ name: "p", in: "query", required: true, ...how }];
    const path = how.in ? "/hats/{p}" : "/hats";
    await runCollection(converted({ parameters }, { servers: [mock] }, path).collection);
    assert.equal(mock.seen.at(-1).path, expected);
  }
});

Deno.test("every scheme of a requirement is met, or listed", async () => {
  await using mock = startMock();
  const securitySchemes = {
    app: { type: "apiKey", in: "header", name: "X-App" },
    apiKey: { type: "apiKey", in: "query", name: "key" },
    user: { type: "http", scheme: "bearer" },
    gate: { type: "http", scheme: "basic" },
  };
  const security = [{ app: [], apiKey: [], user: [], gate: [] }];
  const root = { servers: [mock], components: { securitySchemes }, security };
  const { collection, leftOut } = converted({}, root);
  const overrides = [["appKey", "1"], ["apiKey", "2"], ["bearerToken", "3"]];
  await runCollection(collection, { overrides });
  const [{ path, headers }] = mock.seen;
  assert.deepEqual([headers["x-app"], path, headers.authorization], [
    "1",
    "/hats?key=2",
    "Bearer 3",
  ]);
  assert.deepEqual(leftOut.map(({ what }) => what), ["gate auth as well as user"]);
});

Deno.test("a relative token address is resolved against the server that is used", async () => {
  await using mock = startMock();
  const cases = [
    ["/api/v1", "/oauth", "/oauth"],
    ["/api/v1", "oauth", "/api/oauth"],
    ["/api/v1/", "oauth", "/api/v1/oauth"],
    ["", "/oauth?v=2", "/oauth?v=2"],
  ];
  for (const [base, tokenUrl, expected] of cases) {
    const securitySchemes = { o: { type: "oauth2", flows: { clientCredentials: { tokenUrl } } } };
    const root = { servers: [{ url: base }], components: { securitySchemes } };
    const overrides = [["origin", mock.url], ["clientId", "c"], ["clientSecret", "s"]];
    mock.seen.length = 0;
    await runCollection(converted({ security: [{ o: [] }] }, root).collection, { overrides });
    assert.equal(mock.seen[0].path, expected);
  }
});

Deno.test("a form's files are known as OpenAPI 3.1 writes them, and its lists explode", () => {
  const properties = {
    photo: { type: "string", contentMediaType: "image/png" },
    scans: { type: "array", items: { contentMediaType: "application/pdf" } },
    any: {},
    encoded: { type: "string", contentMediaType: "image/png", contentEncoding: "base64" },
    tag: { example: LIST },
  };
  const bodyFor = (content) =>
    converted({ requestBody: { content } }).collection.item[0].request.body;
  const { formdata } = bodyFor({ "multipart/form-data": { schema: { allOf: [{ properties }] } } });
  assert.deepEqual(
    formdata.map(({ key, type }) => `${key} ${type}`),
    ["photo file", "scans file", "any file", "encoded text", "tag text", "tag text"],
  );
  assert.equal(bodyFor({ "application/pdf": {} }).mode, "file");
});

Deno.test("a token request has the client form-encoded, and all further parameters", async () => {
  await using mock = startMock();
  const login = auth("oauth2", {
    grant_type: "client_credentials",
    accessTokenUrl: `${mock.url}/oauth`,
    clientId: "a:b",
    clientSecret: "c+d é",
    audience: { "some-id": "orders" },
    resource: { one: "urn:a", two: "urn:b" },
    tokenRequestParams: [
      { key: "tenant", value: "{{tenant}}", enabled: true, send_as: "request_body" },
      { key: "X-Region", value: "eu", enabled: true, send_as: "request_header" },
      { key: "v", value: "1+1", enabled: true, send_as: "request_url" },
      { key: "off", value: "{{unset}}", enabled: false, send_as: "request_body" },
    ],
  });
  const item = [{ request: { url: `${mock.url}/profile`, auth: login } }];
  const [report] = await runCollection({ item }, { overrides: [["tenant", 'say "hi"']] });
  assert.equal(report.response?.status, 200, report.error);
  const [{ path, headers, body }] = mock.seen;
  assert.deepEqual([path, headers["x-region"]], ["/oauth?v=1%2B1", "eu"]);
  assert.equal(atob(headers.authorization.slice("Basic ".length)), "a%3Ab:c%2Bd+%C3%A9");
  assert.deepEqual([...new URLSearchParams(body)].map((pair) => pair.join("=")), [
    "grant_type=client_credentials",
    "audience=orders",
    "resource=urn:a",
    "resource=urn:b",
    'tenant=say "hi"',
  ]);
});
