import assert from "node:assert/strict";
import { startMock } from "../../core/http/support.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";

/** Without `more`, it is self-signed and an authority too, as OpenSSL makes them by default. */
async function certificate(home, name, host, more = "") {
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes " +
    `-keyout ${name}.key -out ${name} -subj /CN=${name} -addext subjectAltName=${host} ${more}`;
  await home.exec(["openssl", ...request.trim().split(" ")]);
  return { cert: home.read(name), key: home.read(`${name}.key`) };
}

testWith(["openssl"], "requests over TLS", async (t) => {
  await using home = new Home();
  await using own = startMock(await certificate(home, "own", "IP:127.0.0.1"));
  await using misnamed = startMock(await certificate(home, "misnamed", "DNS:other.test"));
  await certificate(home, "authority", "DNS:authority.test");
  const signing = "-CA authority -CAkey authority.key -addext basicConstraints=CA:FALSE";
  await using signed = startMock(await certificate(home, "signed", "IP:127.0.0.1", signing));

  async function post(url, env = {}) {
    const request = { method: "POST", url, body: { mode: "raw", raw: "tea" } };
    home.write("shop.json", JSON.stringify({ item: [{ name: "Order", request }] }));
    const { stdout } = await home.run(["http", "run", "./shop.json", "-o", "json"], { env });
    const [{ response, error }] = JSON.parse(stdout);
    return response?.body ?? error;
  }
  const trusting = (name) => ({ DENO_CERT: home.at(name) });

  await t.step("send nothing to a server that is not trusted", async () => {
    assert.match(await post(own.url), /self-signed certificate\n.*DENO_CERT/);
    assert.match(await post(own.url, trusting("misnamed")), /certificate/);
    assert.match(await post(signed.url, trusting("own")), /certificate/);
    assert.match(await post(misnamed.url, trusting("misnamed")), /does not match/);
    assert.deepEqual([own.seen, signed.seen, misnamed.seen], [[], [], []]);
  });

  await t.step("trust a self-signed certificate that is named, and send once", async () => {
    assert.equal(await post(own.url, trusting("own")), "fine");
    assert.equal(await post(own.url, { SSL_CERT_FILE: home.at("own") }), "fine");
    assert.deepEqual(own.seen.map(({ body }) => body), ["tea", "tea"]);
  });

  await t.step("trust a private authority, also after a redirect", async () => {
    home.write("both", home.read("own") + home.read("authority"));
    assert.equal(await post(`${own.url}/redirect?to=${signed.url}/`, trusting("both")), "fine");
    assert.equal(signed.seen.length, 1);
  });

  await t.step("say when a port does not speak it", async () => {
    await using plain = startMock();
    assert.match(await post(plain.url.replace("http", "https")), /does not speak TLS/);
  });
});
