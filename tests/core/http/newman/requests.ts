// A collection of requests that are easy to send differently from Postman.
import { auth, rows } from "../support.ts";

const OFF = { key: "off", value: "1", disabled: true };

const get = (path, more = {}) => ({ method: "GET", url: `{{baseUrl}}${path}`, ...more });
const post = (body, more = {}) => get("/echo", { method: "POST", body, ...more });
const raw = (text, language) => ({ mode: "raw", raw: text, options: { raw: { language } } });
const signed = (type, fields, path = "/echo", more = {}) =>
  get(path, { auth: auth(type, fields), ...more });

function fromParts(path, more) {
  return { method: "GET", url: { host: ["{{baseUrl}}"], path, ...more } };
}

/** With a fixed time and nonce, the signatures can be compared. */
function oauth1(fields, more = {}) {
  const keys = { consumerKey: "k", consumerSecret: "s&1", token: "{{scope}}", tokenSecret: "é" };
  const fixed = { signatureMethod: "HMAC-SHA1", version: "1.0", timestamp: "1", nonce: "n" };
  return signed("oauth1", { ...keys, ...fixed, ...fields }, "/a b?z=a,b&a-b=1&a=2&a=1 *", more);
}

const FORM = { mode: "urlencoded", urlencoded: rows({ status: "a + b!", oauth_nonce: "old" }) };

const COMMENTED = '{\n  // why\n  "url": "http://a.example/*b*/", /* and */ "n": {{number}}\n}';

const REQUESTS = {
  "scopes": get("/{{scope}}/{{inCollection}}/{{disabled}}/{{nested}}?n={{number}}"),
  "query": get("/echo?a=b c&d=é&e=%20&f=[1]&g=a+b&h&i=&j=a=b&k={{spaced}}"),
  "query with quotes": get("/echo?where=name=\"a\"&b='c'&d=<e>&f=a|b"),
  "listed query": fromParts(["echo"], {
    query: [OFF, { key: "a", value: "b&c" }, { key: "bare" }],
  }),
  "path": get("/a b/é/%2F/x:y@z"),
  "empty segments": fromParts(["", "a", "", "b", ""]),
  "path variables": fromParts([":plain", ":encoded", ":token", ":file.json"], {
    variable: rows({ plain: "a b", encoded: "a%40b%2Fc", token: "{{scope}}", file: "report" }),
  }),
  "headers": get("/echo", {
    header: [OFF, ...rows({ "X-Empty": "", "X-{{scope}}": "{{spaced}}", Accept: "text/csv" })],
  }),
  "comments in JSON": post(raw(COMMENTED, "json")),
  "comments under a JSON header": post({ mode: "raw", raw: COMMENTED }, {
    header: rows({ "Content-Type": "application/json" }),
  }),
  "comments in text": post(raw(COMMENTED, "text")),
  "XML": post(raw("<a>{{scope}}</a>", "xml")),
  "a token with no value in a body": post(raw("Dear {{unknown}}", "text")),
  "empty body": post(raw("", "json")),
  "disabled body": post({ ...raw("{}", "json"), disabled: true }),
  "GET with a body": post(raw("{}", "json"), { method: "GET" }),
  "DELETE with a body": post(raw("{}", "json"), { method: "DELETE" }),
  "form": post({ mode: "urlencoded", urlencoded: [OFF, ...rows({ "a b": "c&d=é+(*)!", e: "" })] }),
  "multipart": post({
    mode: "formdata",
    formdata: [
      OFF,
      { key: "text", value: "{{spaced}}" },
      { key: "typed", value: "{}", contentType: "application/json" },
      { key: "none", type: "file", src: [] },
      { key: "blank", type: "file", src: "" },
      { key: "chosen", type: "file", src: "upload.txt" },
    ],
  }),
  "file": post({ mode: "file", file: { src: "upload.txt" } }),
  "GraphQL": post({ mode: "graphql", graphql: { query: "{ a }", variables: '{"n":{{number}}}' } }),
  "basic": signed("basic", { username: "{{scope}}", password: "pä:ss" }),
  "bearer": signed("bearer", { token: "{{scope}}" }),
  "empty bearer": signed("bearer", { token: "" }),
  "key in a header": signed("apikey", { key: "X-Key", value: "{{scope}}" }),
  "key in the query": signed("apikey", { key: "key", value: "k1", in: "query" }),
  "usual prefix": signed("oauth2", { accessToken: "t" }),
  "own prefix": signed("oauth2", { accessToken: "t", headerPrefix: "Token " }),
  "empty prefix": signed("oauth2", { accessToken: "t", headerPrefix: "" }),
  "token in the query": signed("oauth2", { accessToken: "t", addTokenTo: "queryParams" }),
  "OAuth 1 in a header": oauth1({ addParamsToHeader: true, realm: "a shop", callback: "a:/b" }),
  "OAuth 1 in the query": oauth1({ signatureMethod: "HMAC-SHA256", token: "", tokenSecret: "" }),
  "OAuth 1 in a form": oauth1({ signatureMethod: "HMAC-SHA512" }, { method: "POST", body: FORM }),
  "OAuth 1 in plain text": oauth1({ signatureMethod: "PLAINTEXT", addParamsToHeader: true }),
  "OAuth 1 with a body": oauth1({ includeBodyHash: true }, {
    method: "PUT",
    body: raw("{}", "json"),
  }),
  // With no `qop` there is no random nonce of the client's, so the answers can be compared.
  "digest": signed("digest", { username: "ann", password: "pw" }, "/digest?with=algorithm=MD5"),
  "redirect": post(raw("{}", "json"), { url: "{{baseUrl}}/redirect?to=/next&status=307" }),
  "cookies arrive": get("/cookies?set=a=1&set=b=2;Path=/only&set=c=3;Max-Age=0"),
  "cookies by path": get("/only/this", { header: rows({ Cookie: "own=1" }) }),
  "cookies elsewhere": get("/echo"),
};

export const REQUEST_COLLECTION = {
  variable: rows({ scope: "collection", inCollection: "kept", disabled: "from-collection" }),
  item: [
    ...Object.entries(REQUESTS).map(([name, request]) => ({ name, request })),
    {
      name: "GET that keeps its body",
      request: REQUESTS["GET with a body"],
      protocolProfileBehavior: { disableBodyPruning: true },
    },
    { name: "no jar", request: get("/echo"), protocolProfileBehavior: { disableCookies: true } },
  ],
};

export const VARIABLES = [
  ...rows({ scope: "environment", nested: "{{scope}}-2", number: 7, spaced: "a b" }),
  // Postman exports `enabled`, but newman heeds only `disabled`.
  { key: "disabled", value: "from-environment", enabled: false, disabled: true },
];
