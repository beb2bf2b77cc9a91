// The same collections through `dashboard http run` and through newman, Postman's own runner.
import assert from "node:assert/strict";
import { join } from "../../../../runtime/path.ts";
import { Home, ROOT } from "../../../support/home.ts";
import { testWith } from "../../../support/needs.ts";
import { auth, rows, startMock } from "../support.ts";
import { REQUEST_COLLECTION, VARIABLES } from "./requests.ts";
import { SCRIPT_COLLECTION } from "./scripts.ts";

const NEWMAN = join(ROOT, "node_modules", "newman", "bin", "newman.js");

/** These say which client it is, or how it frames a request. */
const CLIENT_HEADERS =
  /^(user-agent|accept-encoding|connection|content-length|via|postman-token|cache-control)$/;

/** The order and the quotes of Digest's parameters mean nothing. */
function sortedDigest(header) {
  return header.replaceAll('"', "").split(", ").sort().join(", ");
}

function comparable({ method, path, headers, body }) {
  if (headers.authorization?.startsWith("Digest")) {
    headers.authorization = sortedDigest(headers.authorization);
  }
  const boundary = /boundary=(.+)/.exec(headers["content-type"] ?? "")?.[1];
  const kept = Object.entries(headers).filter(([name]) => !CLIENT_HEADERS.test(name));
  const text = JSON.stringify({ method, path, headers: Object.fromEntries(kept), body });
  return JSON.parse(boundary ? text.replaceAll(boundary, "BOUNDARY") : text);
}

async function runBoth(collection, data = "row\nonly\n") {
  await using mock = startMock();
  await using home = new Home();
  const values = [...VARIABLES, ...rows({ baseUrl: mock.url })];
  home.write("c.json", JSON.stringify({ info: { name: "Sample" }, ...collection }));
  home.write("e.json", JSON.stringify({ name: "Local", values }));
  home.write("data.csv", data);
  home.write("upload.txt", "A file");
  const shared = ["run", "c.json", "-e", "e.json"];
  const flags = ["--data", "data.csv", "--scripts", "--files", "."];
  const { stdout, timedOut } = await home.run(["http", ...shared, ...flags]);
  assert.equal(timedOut, false);
  const reports = JSON.parse(stdout);
  const ours = mock.seen.splice(0).map(comparable);
  const reporter = ["-r", "json", "--reporter-json-export", "newman.json"];
  await home.exec(["node", NEWMAN, ...shared, "-d", "data.csv", ...reporter]);
  const { run } = JSON.parse(home.read("newman.json"));
  return { reports, ours, run, theirs: mock.seen.map(comparable) };
}

testWith(["node"], "requests go on the wire as newman sends them", async () => {
  const { reports, ours, theirs } = await runBoth(REQUEST_COLLECTION);
  assert.deepEqual(reports.filter(({ ok }) => !ok), []);
  assert.ok(theirs.length > REQUEST_COLLECTION.item.length);
  assert.deepEqual(ours, theirs);
});

testWith(["node"], "scripts send and test what they do in newman", async () => {
  const { reports, ours, run, theirs } = await runBoth(SCRIPT_COLLECTION, "row,n\na,1\nb,x\n");
  assert.deepEqual(reports.filter(({ error }) => error), []);
  assert.deepEqual(ours, theirs);
  const tests = reports.flatMap((report) => report.tests);
  assert.equal(tests.length, run.stats.assertions.total);
  // newman's report repeats the tests of a request that ran several times.
  const theirTests = run.executions.flatMap(({ assertions = [] }) => assertions);
  const statusOf = ({ skipped, error }) => skipped ? "skipped" : error ? "failed" : "passed";
  assert.deepEqual(
    new Set(tests.map(({ name, status }) => `${name}: ${status}`)),
    new Set(theirTests.map((test) => `${test.assertion}: ${statusOf(test)}`)),
  );
});

testWith(["node"], "an AWS signature covers what newman signs, and fits what arrives", async () => {
  const fields = { accessKey: "id", secretKey: "key", sessionToken: "session", service: "s3" };
  const request = {
    method: "PUT",
    url: "{{baseUrl}}/a b?z=1&a=2",
    header: rows({ "X-Own": "1", "Content-Type": "text/plain" }),
    body: { mode: "raw", raw: "text" },
    auth: auth("awsv4", fields),
  };
  const { ours: [ours], theirs: [theirs] } = await runBoth({ item: [{ request }] });
  const { default: aws4 } = await import("aws4");
  for (const { method, path, headers, body } of [ours, theirs]) {
    const names = /SignedHeaders=([^,]+)/.exec(headers.authorization)[1].split(";");
    const signed = Object.fromEntries(names.map((name) => [name, headers[name]]));
    const asReceived = { method, path, body, headers: signed, doNotModifyHeaders: true };
    const signer = new aws4.RequestSigner({ ...asReceived, service: "s3", region: "us-east-1" }, {
      accessKeyId: fields.accessKey,
      secretAccessKey: fields.secretKey,
    });
    signer.datetime = headers["x-amz-date"];
    assert.equal(headers.authorization, signer.authHeader());
  }
  const timeless = ({ headers }) => {
    const authorization = headers.authorization.replace(/\/\d{8}\/|Signature=\w+/g, "");
    return { ...headers, authorization, "x-amz-date": "" };
  };
  assert.deepEqual(timeless(ours), timeless(theirs));
});
