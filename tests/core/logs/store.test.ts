import assert from "node:assert/strict";
import * as fc from "fast-check";
import { processLog, processLogWriter } from "../../../core/logs/places.ts";
import { followLogs, parseSince, queryLogs, UNLIMITED } from "../../../core/logs/query.ts";
import { appendToLog, LogWriter, trimLog } from "../../../core/logs/writer.ts";
import { Masker } from "../../../core/redact/masker.ts";
import { writeFile } from "../../../runtime/files/store.ts";
import { sleep } from "../../../runtime/time.ts";
import { Home } from "../../support/home.ts";

const logIn = (home, name = "api", maxBytes = 20 << 20) => ({
  name,
  file: home.at(`logs/${name}.log`),
  maxBytes,
});
const textsOf = ({ entries }) => entries.map(({ text }) => text);
const texts = (log, query = {}) => textsOf(queryLogs([log], query));

async function nextMoment() {
  await sleep(3);
  const moment = Date.now();
  await sleep(3);
  return moment;
}

Deno.test("logs are merged in order of time, with their marks", async () => {
  await using home = new Home();
  const logs = [logIn(home, "api"), logIn(home, "web")];
  const [api, web] = logs.map((log) => new LogWriter(log));
  const steps = [
    () => api.mark("start"),
    () => api.append("one\ntw"),
    () => web.append("\x1b[31mréd\x1b[0m\r\n10%\r100%\n"),
    () => api.append("o\nno end"),
    () => api.mark("exit", 3),
    () => api.mark("restart"),
  ];
  for (const step of steps) {
    step();
    await nextMoment();
  }
  [api, web].forEach((it) => it.close());
  assert.deepEqual(queryLogs(logs, { marks: true }).entries.map((it) => `${it.name} ${it.text}`), [
    "api started",
    "api one",
    "api two",
    "web réd",
    "web 100%",
    "api no end",
    "api exited with code 3",
    "api restarted",
  ]);
  assert.deepEqual(textsOf(queryLogs(logs, { lines: 2 })), ["100%", "no end"]);
  assert.deepEqual(texts(logs[1], { raw: true, grep: "^réd$" }), ["\x1b[31mréd\x1b[0m\r"]);
});

Deno.test("grep takes a pattern or plain text, and minds case only if it has a capital", async () => {
  await using home = new Home();
  const log = logIn(home);
  appendToLog(log, "GET /a 200\n\nget(b) 500\n");
  assert.deepEqual(texts(log, { grep: "get" }), ["GET /a 200", "get(b) 500"]);
  assert.deepEqual(texts(log, { grep: "GET" }), ["GET /a 200"]);
  assert.deepEqual(texts(log, { grep: "get(" }), ["get(b) 500"]);
  assert.deepEqual(texts(log, { grep: " 5\\d+$" }), ["get(b) 500"]);
  assert.deepEqual(texts(log, { grep: "200\\s+get" }), []);
  assert.deepEqual(texts(log, { grep: "^$" }), [""]);
});

Deno.test("a masked secret cannot be found, or guessed, with grep", async () => {
  await using home = new Home();
  const log = logIn(home);
  appendToLog(log, "key hunter2\nError: bad hunter2\n");
  const mask = (text) => text.replaceAll("hunter2", "***");
  assert.deepEqual(texts(log, { mask, grep: "key" }), ["key ***"]);
  for (const errors of [false, true]) {
    assert.deepEqual(texts(log, { mask, errors, grep: "hun" }), []);
  }
  assert.doesNotMatch(JSON.stringify(queryLogs([log], { mask, errors: true })), /hunter2/);
});

Deno.test("no line of a private key is shown to a masked reader, also one by one", async () => {
  await using home = new Home();
  const log = logIn(home);
  const edge = (word) => `-----${word} PRIVATE KEY-----`;
  appendToLog(
    log,
    [edge("BEGIN"), "Zq9+".repeat(16), "Zq==", edge("END"), "Zq after\n"].join("\n"),
  );
  assert.deepEqual(texts(log, { mask: new Masker().mask, grep: "Zq" }), ["Zq after"]);
});

Deno.test("since and a cursor give only what is new", async () => {
  await using home = new Home();
  const log = logIn(home);
  const writer = new LogWriter(log);
  writer.append("old\n");
  writer.mark("exit", 1);
  const { cursor } = queryLogs([log]);
  const since = await nextMoment();
  assert.deepEqual(texts(log, { cursor, marks: true }), []);
  writer.mark("restart");
  writer.append("new\n");
  writer.close();
  for (const query of [{ cursor }, { since }]) {
    assert.deepEqual(texts(log, { ...query, marks: true }), ["restarted", "new"]);
  }
  assert.throws(() => texts(log, { cursor: "yesterday" }), /is no cursor/);
});

Deno.test("an answer is bounded, and says so", async () => {
  await using home = new Home();
  const log = logIn(home);
  appendToLog(log, `${"line\n".repeat(1000)}${"é".repeat(2 << 20)}\nlast\n`);
  const answer = queryLogs([log], { characters: 1000 });
  assert.ok(answer.truncated && textsOf(answer).join("").length <= 1000);
  assert.equal(textsOf(answer).at(-1), "last");
  assert.equal(queryLogs([log], { grep: "last" }).truncated, false);
  assert.equal(texts(log, { ...UNLIMITED, grep: "é" }).join(""), "é".repeat(2 << 20));
});

Deno.test("however output is cut and rotated, a cursor gives each line once", async () => {
  await using home = new Home();
  let runs = 0;
  const line = fc.stringMatching(/^[a-zé ]{0,30}$/);
  const batches = fc.array(fc.tuple(fc.array(line, { maxLength: 5 }), fc.nat()), {
    size: "medium",
  });
  const property = fc.property(batches, (batches) => {
    const log = logIn(home, `run${runs++}`, 1000);
    let cursor;
    for (const [lines, cut] of batches) {
      const bytes = new TextEncoder().encode(lines.map((it) => `${it}\n`).join(""));
      appendToLog(log, bytes.subarray(0, cut % (bytes.length + 1)));
      appendToLog(log, bytes.subarray(cut % (bytes.length + 1)));
      const answer = queryLogs([log], { cursor });
      assert.deepEqual(textsOf(answer), lines);
      cursor = answer.cursor;
    }
    const kept = texts(log, UNLIMITED);
    const all = batches.flatMap(([lines]) => lines);
    assert.deepEqual(kept, all.slice(all.length - kept.length));
    assert.ok(kept.join("\n").length <= 1100);
  });
  fc.assert(property, { seed: 30, numRuns: 15 });
});

Deno.test("a follower waits for the end of a line, and gets all up to its last moment", async () => {
  await using home = new Home();
  const log = logIn(home);
  const stop = new AbortController();
  const follower = followLogs([log], {}, { signal: stop.signal });
  assert.deepEqual(textsOf((await follower.next()).value), []);
  appendToLog(log, "one\ntw");
  const first = textsOf((await follower.next()).value);
  appendToLog(log, "o\nthree");
  stop.abort();
  const rest = (await Array.fromAsync(follower)).flatMap(textsOf);
  assert.equal([...first, ...rest].join(""), "onetwothree");
});

Deno.test("a log that is emptied, trimmed or left with half a stamp goes on", async () => {
  await using home = new Home();
  const log = logIn(home);
  for (const line of ["one\n", "two\n"]) appendToLog(log, line);
  const { cursor } = queryLogs([log]);
  trimLog(log, "two\n");
  assert.deepEqual([texts(log), texts(log, { cursor })], [["two"], []]);
  Deno.writeTextFileSync(`${log.file}.times`, "torn", { append: true });
  appendToLog(log, "three\n");
  assert.deepEqual(texts(log, { cursor }), ["three"]);
  Deno.truncateSync(log.file);
  const since = await nextMoment();
  appendToLog(log, "four\n");
  assert.deepEqual(texts(log, { since }), ["four"]);
});

Deno.test("a process's log of release 5 is read where it is, and moved by the next run", async () => {
  await using home = new Home();
  const runtime = await home.runtime();
  const log = processLog(runtime, home.at("shop"), "api");
  const modifiedAt = new Date("2020-01-02T03:04:05Z");
  writeFile(`${log.formerFile}.1`, "one\ntw", { modifiedAt });
  writeFile(log.formerFile, "o\n", { modifiedAt });
  const old = ["one", "two"].map((text) => ({ at: modifiedAt.getTime(), name: "api", text }));
  assert.deepEqual(queryLogs([log]).entries, old);
  const writer = processLogWriter(runtime, home.at("shop"), "api");
  writer.append("three\n");
  writer.close();
  assert.deepEqual(queryLogs([log]).entries.slice(0, 2), old);
  assert.deepEqual(texts(log, { since: parseSince("1h") }), ["three"]);
});

Deno.test("the service's and a collector's logs of release 5 keep the times in their text", async () => {
  await using home = new Home();
  const [web, disk] = [logIn(home, "web"), logIn(home, "disk")];
  writeFile(web.file, "2020-01-01T10:00:00+0100 é\n2020-01-01T12:00:00+0100 two\n");
  writeFile(disk.file, "=== collector disk | @ 2020-01-01T10:00:00+0000 | exit=0 ===\n41\n");
  const hours = queryLogs([web, disk]).entries.map((
    it,
  ) => [it.name, new Date(it.at).getUTCHours()]);
  assert.deepEqual(hours, [["web", 9], ["disk", 10], ["disk", 10], ["web", 11]]);
});

Deno.test("a time is a length, a clock time or a date", () => {
  const now = new Date(2031, 3, 5, 9, 0).getTime();
  assert.equal(parseSince("1h30m", now), new Date(2031, 3, 5, 7, 30).getTime());
  assert.equal(parseSince("8:15", now), new Date(2031, 3, 5, 8, 15).getTime());
  assert.equal(parseSince("23:00", now), new Date(2031, 3, 4, 23, 0).getTime());
  assert.equal(parseSince("2031-04-01", now), new Date(2031, 3, 1).getTime());
  assert.equal(parseSince("2031-04-01T10:00:00Z", now), Date.UTC(2031, 3, 1, 10));
  for (const text of ["soon", "25:00", "2031-13-45", ""]) {
    assert.throws(() => parseSince(text), /is no time/);
  }
});
