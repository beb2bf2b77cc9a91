// A server on loopback for requests to go to, and samples to send it.
import { gzipSync } from "fflate";
import UTIF from "utif2";
import { readDraft } from "../../../core/http/postman/request.ts";
import { nodesOf, outlineOf, requestsIn } from "../../../core/http/postman/tree.ts";
import { HttpRun, stepOf } from "../../../core/http/run/run.ts";
import { Scopes } from "../../../core/http/run/scopes.ts";
import { runSteps } from "../../../core/http/run/sequence.ts";
import { join } from "../../../runtime/path.ts";
import { FIXTURES } from "../../support/home.ts";

export const SHOP = join(FIXTURES, "http", "shop.postman_collection.json");
export const LOGIN = join(FIXTURES, "http", "login.postman_collection.json");
export const STAGING = join(FIXTURES, "http", "staging.postman_environment.json");

export const ORDERS =
  '{"orders":[{"id":9007199254740993,"total":19.90,"paid":true,"item":"Teapot"}]}';

const PNG =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==";

const PDF = `%PDF-1.4
1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj
2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 300 120]/Contents 4 0 R>>endobj
4 0 obj<</Length 29>>stream
0 0 1 rg 20 20 260 80 re f   
endstream endobj
trailer<</Root 1 0 R>>
%%EOF`;

const MARK = "<script>top.document.title = 'ran'</script>";

/** Red, 60 by 40. */
function tiff() {
  const pixels = new Uint8Array(60 * 40 * 4).map((_, at) => [255, 0, 0, 255][at % 4]);
  return UTIF.encodeImage(pixels, 60, 40);
}

function typed(body, type, headers = {}) {
  return new Response(body, { headers: { "Content-Type": type, ...headers } });
}

const TOKEN = "token-for-ann";

const refused = (headers = {}) => new Response("{}", { status: 401, headers });

const ANSWERS = {
  "/login": (_query, { body }) => {
    const isKnown = body === '{"user":"ann","password":"correct-horse"}';
    return isKnown ? Response.json({ token: TOKEN }) : refused();
  },
  "/profile": (_query, { headers }) => {
    return headers.authorization === `Bearer ${TOKEN}` ? Response.json({ user: "ann" }) : refused();
  },
  "/oauth": (_query, { body }) => {
    if (!body.includes("scope=unknown")) return Response.json({ access_token: TOKEN });
    return Response.json({ error: "invalid_scope" }, { status: 400 });
  },
  "/digest": (query, { headers }) => {
    const challenge = `Digest realm="shop", nonce="n0nce", opaque="0paque", ${query.get("with")}`;
    return headers.authorization
      ? new Response("fine")
      : refused({ "WWW-Authenticate": challenge });
  },
  "/echo": (_query, { body }) => new Response(body),
  "/reflect": (_query, { headers, body }) => Response.json({ headers, body }),
  "/cookies": (query) => {
    const headers = query.getAll("set").map((cookie) => ["Set-Cookie", cookie]);
    return new Response(null, { status: 302, headers: [...headers, ["Location", "/after"]] });
  },
  "/orders": () => typed(ORDERS, "application/json", { "X-Trace": "abc" }),
  "/html": () => typed(`<h1>Hello</h1>${MARK}`, "text/html"),
  "/svg": () =>
    typed(
      `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${MARK}</svg>`,
      "image/svg+xml",
    ),
  "/png": () => typed(Uint8Array.fromBase64(PNG), "image/png"),
  "/tiff": () => typed(tiff(), "application/octet-stream"),
  "/pdf": () => typed(PDF, "application/pdf"),
  "/false-pdf": () => typed(MARK, "application/pdf"),
  "/latin": () => typed(Uint8Array.of(0x63, 0x61, 0x66, 0xe9), "text/plain; charset=iso-8859-1"),
  "/bomb": () =>
    typed(gzipSync(new Uint8Array(3 << 20)), "text/plain", { "Content-Encoding": "gzip" }),
  "/missing": () => new Response("No such thing", { status: 404 }),
  "/loop": () => new Response(null, { status: 302, headers: { Location: "/loop" } }),
  "/redirect": (query) => {
    const headers = { Location: query.get("to") };
    return new Response(null, { status: Number(query.get("status") ?? 302), headers });
  },
};

/**
 * `seen` gets every request. `/never` sends a head and `/events` a first event, and both then wait
 * for their record's `emit` and `end`. `tls` is a `cert` and a `key`.
 */
export function startMock(tls = null) {
  const seen = [];
  const closing = new AbortController();
  const options = { hostname: "127.0.0.1", port: 0, signal: closing.signal, onListen() {} };
  const server = Deno.serve({ ...options, ...tls }, async (request) => {
    const { pathname, search, searchParams } = new URL(request.url);
    const [headers, bytes] = [Object.fromEntries(request.headers), await request.bytes()];
    const body = new TextDecoder().decode(bytes);
    const form = () => new Response(bytes, { headers }).formData();
    const record = {
      method: request.method,
      path: pathname + search,
      headers,
      body,
      form,
      hasLeft: false,
    };
    seen.push(record);
    if (pathname !== "/never" && pathname !== "/events") {
      return ANSWERS[pathname]?.(searchParams, record) ?? new Response("fine");
    }
    const stream = new ReadableStream({
      start(controller) {
        record.emit = (text) => controller.enqueue(new TextEncoder().encode(text));
        record.end = () => controller.close();
      },
      cancel: () => void (record.hasLeft = true),
    });
    if (pathname === "/never") return new Response(stream);
    record.emit("data: first\n\n");
    return typed(stream, "text/event-stream");
  });
  return {
    url: `${tls ? "https" : "http"}://127.0.0.1:${server.addr.port}`,
    seen,
    async [Symbol.asyncDispose]() {
      closing.abort();
      await server.finished;
    },
  };
}

/** The draft of a request in Postman's form. */
export function draftOf(request) {
  return readDraft({ request });
}

export function rows(pairs) {
  return Object.entries(pairs).map(([key, value]) => ({ key, value }));
}

export function auth(type, fields) {
  return { type, [type]: rows(fields) };
}

/** The `event` list of a collection, folder or request. */
export function scripts(codeByKind) {
  return Object.entries(codeByKind).map(([listen, exec]) => ({ listen, script: { exec } }));
}

/** The reports of a run in this process. `options` are those of `Run` and of `Scopes`. */
export async function runCollection(collection, options = {}) {
  const outline = outlineOf(collection, "Sample", "");
  const steps = requestsIn(nodesOf(collection)).map((node) => stepOf(outline, node));
  const scopes = new Scopes({ collection: collection.variable, ...options });
  await using run = new HttpRun({ scopes, timeoutSeconds: 60, sizeMb: 1, ...options });
  return await Array.fromAsync(runSteps(run, steps), ({ report }) => report);
}
