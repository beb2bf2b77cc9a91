import assert from "node:assert/strict";
import { errorLine, failureHeadline, runHeadline } from "../../../core/logs/errors.ts";
import { followLogs, queryLogs } from "../../../core/logs/query.ts";
import { withoutColours } from "../../../core/logs/reader.ts";
import { appendToLog } from "../../../core/logs/writer.ts";
import { listFolder } from "../../../runtime/files/read.ts";
import { FIXTURES, Home } from "../../support/home.ts";

const logIn = (home) => ({ name: "api", file: home.at("api.log"), maxBytes: 20 << 20 });
const errorsOf = (log, query = {}) => queryLogs([log], { errors: true, ...query }).entries;
const ACCESS = 'GET /cart "é" 200 3 ms\n';

/** A sample's first line is its headline. Before each other line is the number of its error. */
function sample(file) {
  const [headline, ...rows] = Deno.readTextFileSync(`${FIXTURES}/errors/${file}`).split(/(?<=\n)/);
  const textOf = (rows) => rows.map((row) => row.slice(2)).join("");
  const errors = Map.groupBy(rows.filter((row) => row[0] !== " "), (row) => row[0]).values()
    .map((rows) => withoutColours(textOf(rows)).trimEnd());
  return { headline: headline.trimEnd(), output: textOf(rows), errors: [...errors] };
}

for (const file of listFolder(`${FIXTURES}/errors`)) {
  Deno.test(`errors are found whole, and named, in ${file}`, async () => {
    const { headline, output, errors } = sample(file);
    assert.equal(failureHeadline(output), headline);
    for (const lineEnd of ["\n", "\r\n"]) {
      await using home = new Home();
      appendToLog(logIn(home), (ACCESS + output + ACCESS).replaceAll("\n", lineEnd));
      assert.deepEqual(errorsOf(logIn(home)).map(({ text }) => text), errors);
    }
  });
}

Deno.test("repeats fold, whatever their times and ids, but other places and codes do not", async () => {
  await using home = new Home();
  const log = logIn(home);
  const failure = (id, line, status) =>
    `10:00:${id} ERROR order ${id}ab: status ${status}\n    at pay (cart.js:${line}:1)\n`;
  const cases = [[11, 7, 500], [12, 8, 500], [13, 7, 404], [14, 7, 500]];
  appendToLog(log, cases.map((it) => failure(...it)).join(ACCESS));
  const found = errorsOf(log).map(({ text, count }) => [text.slice(6, 8), count]);
  assert.deepEqual(found, [["12", 1], ["13", 1], ["14", 2]]);
  assert.equal(errorsOf(log, { grep: "cart.js:8" }).length, 1);
});

Deno.test("no error is cut or counted twice where a large log is read in blocks", async () => {
  await using home = new Home();
  const log = logIn(home);
  const samples = ["python.txt", "node-cause.txt", "go.txt"].map(sample);
  appendToLog(log, samples.map(({ output }) => output + ACCESS).join("").repeat(1500));
  const found = errorsOf(log).map(({ text, count }) => [text, count]);
  assert.deepEqual(found, samples.map(({ errors }) => [errors[0], 1500]));
});

Deno.test("a follower gets an error once", async () => {
  await using home = new Home();
  const log = logIn(home);
  const { output, errors } = sample("java.txt");
  appendToLog(log, output);
  const stop = new AbortController();
  const texts = [];
  for await (const { entries } of followLogs([log], { errors: true }, { signal: stop.signal })) {
    texts.push(...entries.map(({ text }) => text));
    if (!stop.signal.aborted) appendToLog(log, ACCESS);
    stop.abort();
  }
  assert.deepEqual(texts, errors);
});

Deno.test("a run is named by its error on either stream, or else by its first line", () => {
  const { output, headline } = sample("python.txt");
  assert.equal(runHeadline({ stdout: "working\n", stderr: output }), headline);
  assert.equal(runHeadline({ stdout: output, stderr: "a warning\n" }), headline);
  assert.equal(runHeadline({ stdout: "out\n", stderr: "\nno route\nsee --help\n" }), "no route");
  assert.equal(errorLine("all is well\n"), undefined);
});

Deno.test("a JSON line is named by its message, however long its stack is", () => {
  const record = { stack: "at f (a.js:1)\n".repeat(500), level: "error", message: "db down" };
  assert.equal(errorLine(JSON.stringify(record)), "db down");
});
