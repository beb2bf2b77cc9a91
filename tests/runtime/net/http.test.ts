import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import * as net from "node:net";
import * as zlib from "node:zlib";
import { headerValue, httpRequest, readBody } from "../../../runtime/net/http.ts";
import { proxyFor } from "../../../runtime/net/proxy-settings.ts";

/** A server that hands each connection to `serve`. */
async function listen(serve, host = "127.0.0.1") {
  const sockets = [];
  const server = net.createServer((socket) => {
    sockets.push(socket.on("error", () => {}));
    serve(socket);
  });
  await once(server.listen(0, host), "listening");
  const close = async () => {
    sockets.forEach((socket) => socket.destroy());
    await once(server.close(), "close");
  };
  return { port: server.address().port, [Symbol.asyncDispose]: close };
}

const nextChunk = async (socket) => (await once(socket, "data"))[0];
const OK = "HTTP/1.1 200 Fine\r\nContent-Length: 2\r\n\r\nhi";

/** Answers every request with these bytes, and keeps what it was sent. */
async function answering(answer = OK, host = undefined) {
  const received = [];
  const server = await listen((socket) => {
    socket.on("data", (chunk) => received.push(chunk)).once("data", () => socket.end(answer));
  }, host);
  return { ...server, received: () => Buffer.concat(received).toString() };
}

async function textOf(request, maxBytes = 1000) {
  using response = await httpRequest({ env: {}, ...request });
  return Buffer.from((await readBody(response, maxBytes)).bytes).toString();
}

Deno.test("headers are sent and read in their own order and spelling", async () => {
  await using server = await answering(
    "HTTP/1.1 302 Elsewhere\r\nX-b: é\r\nLocation: /b\r\nX-b: 2\r\nContent-Length: 0\r\n\r\n",
  );
  using response = await httpRequest({
    url: `http://ann:p%40ss@shop.localhost:${server.port}/a?b=1#c`,
    method: "purge",
    headers: [["z", "1"], ["A", "ü"], ["z", "2"]],
    body: Buffer.from("body"),
    env: { http_proxy: "http://127.0.0.1:1" },
  });
  assert.equal(
    server.received(),
    `PURGE /a?b=1 HTTP/1.1\r\nHost: shop.localhost:${server.port}\r\nz: 1\r\nA: ü\r\nz: 2\r\n` +
      `Authorization: Basic ${btoa("ann:p@ss")}\r\nContent-Length: 4\r\n\r\nbody`,
  );
  assert.deepEqual([response.status, response.statusText], [302, "Elsewhere"]);
  assert.deepEqual(response.headers.slice(0, 3), [["X-b", "é"], ["Location", "/b"], ["X-b", "2"]]);
  assert.equal(headerValue(response.headers, "location"), "/b");
});

Deno.test("a header cannot start another", async () => {
  const request = { url: "http://127.0.0.1:1/", headers: [["A", "1\r\nB: 2"]] };
  await assert.rejects(textOf(request), /header A holds a line break/);
});

Deno.test("IPv6 is reached by its address, and by a local name", async () => {
  await using server = await answering(OK, "::1").catch(() => null);
  if (!server) return console.log("This machine has no IPv6.");
  assert.equal(await textOf({ url: `http://[::1]:${server.port}` }), "hi");
  assert.equal(await textOf({ url: `http://a.localhost:${server.port}` }), "hi");
});

Deno.test("bodies are decompressed, up to a limit", async () => {
  const plain = Buffer.alloc(1 << 20, "a");
  const bodies = [
    ["gzip", zlib.gzipSync(plain)],
    ["deflate", zlib.deflateSync(plain)],
    ["deflate", zlib.deflateRawSync(plain)],
    ["zstd", zlib.zstdCompressSync(plain)],
    ["gzip, br", zlib.brotliCompressSync(zlib.gzipSync(plain))],
    ["unknown", plain],
  ];
  for (const [coding, body] of bodies) {
    const head = Buffer.from(`HTTP/1.1 200 OK\r\nContent-Encoding: ${coding}\r\n\r\n`);
    await using server = await answering(Buffer.concat([head, body]));
    const url = `http://127.0.0.1:${server.port}`;
    assert.equal(await textOf({ url }, 5), "aaaaa", coding);
    assert.equal(await textOf({ url, method: "HEAD" }), "", coding);
  }
});

Deno.test("failures are told in words", async () => {
  const answers = [
    ["HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhi", /closed before the answer was complete/],
    ["HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\nnot gzip", /cannot be decompressed/],
    ["SSH-2.0-OpenSSH\r\n", /not valid HTTP/],
  ];
  let url;
  for (const [answer, reason] of answers) {
    await using server = await answering(answer);
    url = `http://127.0.0.1:${server.port}`;
    await assert.rejects(textOf({ url }), reason);
  }
  await assert.rejects(textOf({ url }), { message: "Connection refused" });
});

Deno.test("a body is streamed until the signal ends it", async () => {
  await using server = await listen((socket) => socket.write("HTTP/1.1 200 OK\r\n\r\nfirst"));
  const controller = new AbortController();
  const url = `http://127.0.0.1:${server.port}`;
  using response = await httpRequest({ url, env: {}, signal: controller.signal });
  const chunks = response.body[Symbol.asyncIterator]();
  assert.equal(String((await chunks.next()).value), "first");
  controller.abort();
  await assert.rejects(chunks.next());
  await assert.rejects(textOf({ url, signal: controller.signal }), /cancelled/);
});

Deno.test("an HTTP proxy gets the whole address, or a CONNECT, with its login", async () => {
  await using proxy = await answering();
  const env = { ALL_PROXY: `ann:pw@127.0.0.1:${proxy.port}` };
  assert.equal(await textOf({ url: "http://shop.test/a", env }), "hi");
  assert.match(proxy.received(), /^GET http:\/\/shop.test\/a HTTP.*\r\nHost: shop.test\r\nProxy-A/);

  await using refusing = await answering("HTTP/1.1 407 Who\r\n\r\n");
  const request = { url: "https://shop.test", env: { https_proxy: `localhost:${refusing.port}` } };
  await assert.rejects(textOf(request), /The proxy localhost:\d+ failed: it answered 407/);
  assert.match(refusing.received(), /^CONNECT shop.test:443 HTTP/);
});

Deno.test("a SOCKS proxy gets the login and the name", async () => {
  const received = [];
  await using proxy = await listen(async (socket) => {
    for (const reply of [[5, 2], [1, 0], [5, 0, 0, 1, 0, 0, 0, 0, 0, 0], OK]) {
      received.push((await nextChunk(socket)).toString("latin1"));
      socket.write(Buffer.from(reply));
    }
  });
  const env = { all_proxy: `socks5h://ann:pw@127.0.0.1:${proxy.port}` };
  assert.equal(await textOf({ url: "http://shop.test/a", env }), "hi");
  assert.deepEqual(received.slice(1, 3), ["\x01\x03ann\x02pw", "\x05\x01\0\x03\x09shop.test\0P"]);
  assert.match(received[3], /^GET \/a /);
});

Deno.test("no_proxy exempts domains, ports and ranges", () => {
  const env = {
    HTTP_PROXY: "proxy.test:3128",
    no_proxy: ".a.test, b.test:81,192.0.2.0/25,[2001:db8::1]",
  };
  const isDirect = (host) => proxyFor(new URL(`http://${host}`), env) === null;
  const direct = [
    "a.test",
    "x.a.test",
    "b.test:81",
    "192.0.2.9",
    "[2001:db8::1]",
    "127.1",
    "[::1]",
  ];
  assert.deepEqual(direct.filter(isDirect), direct);
  assert.deepEqual(["xa.test", "b.test", "192.0.2.200", "localhost.test"].filter(isDirect), []);
  assert.equal(proxyFor(new URL("https://c.test"), env), null);
  assert.throws(() => proxyFor(new URL("http://c.test"), { http_proxy: "ftp://x" }), /http_proxy/);
});
