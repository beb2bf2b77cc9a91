import assert from "node:assert/strict";
import { Machine } from "../../core/inspect/machine.ts";

Deno.test("a warning shows its evidence and fix, and --fail-on sets the status", async () => {
  await using machine = new Machine();
  const statusOn = async (severity) =>
    (await machine.inspect("--section", "path", "--fail-on", severity)).code;
  assert.equal(await statusOn("warn"), 0);
  machine.env.PATH += ":/no/such";
  const { code, stdout } = await machine.inspect();
  assert.equal(code, 0);
  assert.match(
    stdout,
    /WARN {2}PATH has dead entries.*\n +PATH entry 2, \/no\/such, does not exist\n +Fix: /,
  );
  assert.deepEqual([await statusOn("warn"), await statusOn("fail")], [1, 0]);
});

Deno.test("JSON has the versioned schema, and the sections that were asked for", async () => {
  await using machine = new Machine();
  const report = await machine.inspectJson("--section", "packages,git", "--section", "path");
  assert.equal(report.schema_version, "1.0");
  assert.deepEqual([report.meta.tier, report.meta.redact_level], ["standard", "secrets"]);
  assert.deepEqual(Object.keys(report.sections), ["packages", "git", "path"]);
  const { code, stderr } = await machine.inspect("--section", "paths");
  assert.notEqual(code, 0);
  assert.match(stderr, /no section "paths"\. The sections are: system, /);
});

Deno.test("exports mask names by default, and secrets always", async () => {
  await using machine = new Machine();
  machine.env.MY_TOKEN = "hunter22";
  for (const format of ["html", "markdown"]) {
    const usual = (await machine.inspect("-o", format)).stdout;
    assert.match(usual, /tier: full; redaction: pii/);
    assert.doesNotMatch(usual, /hunter22|tester|may contain sensitive/);
    const { stdout, stderr } = await machine.inspect("-o", format, "--redact", "none");
    assert.match(stdout, /may contain sensitive information/);
    assert.match(stderr, /always masks secrets/);
    assert.doesNotMatch(stdout, /hunter22/);
  }
});

Deno.test("a section's text stays text in every format", async () => {
  await using machine = new Machine();
  machine.section("odd", { "<b>": "a|b \x1b[2J<script>[x](y)" });
  const shown = async (format) => (await machine.inspect("--section", "odd", "-o", format)).stdout;
  assert.ok(!(await shown("table")).includes("\x1b"));
  assert.match(await shown("markdown"), /\| \\<b\\> \| a\\\|b .*\\<script\\>\\\[x\\\]/);
  assert.doesNotMatch(await shown("html"), /<script|<b>/);
});

Deno.test("--diff compares with the last scan", async () => {
  await using machine = new Machine();
  machine.fake("node", "v98.0.0");
  assert.match((await machine.inspect("--diff")).stderr, /no earlier scan/);
  assert.match((await machine.inspect("--diff")).stdout, /^Nothing differs/);
  await machine.inspect("--section", "git");
  machine.fake("node", "v99.0.0");
  machine.env.PATH += ":/no/such";
  const { stdout } = await machine.inspect("--diff");
  assert.match(stdout, /Node +98\.0\.0 +99\.0\.0/);
  assert.match(stdout, /New warnings\n\nWARN {2}PATH has dead entries/);
});

Deno.test("--diff compares with a colleague's export, masked alike", async () => {
  await using mine = new Machine();
  await using theirs = new Machine();
  theirs.env.USER = "bertil";
  theirs.env.FEATURE_X = "on";
  mine.fake("node", "v98.0.0");
  theirs.fake("node", "v99.0.0");
  const exported = (await theirs.inspect("--redact", "pii", "-o", "json")).stdout;
  mine.write("shop/theirs.json", `\ufeff${exported.replaceAll("\n", "\r\n")}`);
  const { changes, after } = await mine.inspectJson("--diff", "theirs.json");
  const changeOf = (label) => changes.find((change) => change.label === label);
  assert.equal(after.redact_level, "pii");
  assert.deepEqual([changeOf("Node").before, changeOf("Node").after], ["99.0.0", "98.0.0"]);
  assert.equal(changeOf("FEATURE_X").change, "removed");
  assert.deepEqual(["User", "HOME", "Current folder", "Clock"].filter(changeOf), []);
});

Deno.test("a file that is no report is refused with the reason", async () => {
  await using machine = new Machine();
  const reasons = {
    "<!doctype html>": /not a JSON report/,
    "{}": /no schema_version/,
    '{"schema_version": "2.0"}': /its schema is 2\.0/,
    '{"schema_version": "1.0"}': /"meta" is missing/,
  };
  for (const [content, reason] of Object.entries(reasons)) {
    const { code, stderr } = await machine.inspect("--diff", machine.write("r.json", content));
    assert.notEqual(code, 0);
    assert.match(stderr, reason);
  }
});

Deno.test("it still reports with a broken config, env file and temp folder", async () => {
  await using machine = new Machine();
  machine.write("DD/config/config.json", "{ oops");
  machine.write("shop/.env", "no equals sign");
  machine.env.TMPDIR = machine.write("a-file", "");
  const { warnings } = await machine.inspectJson();
  const failures = warnings.filter(({ severity }) => severity === "fail");
  assert.deepEqual(failures.map(({ id }) => id), ["dashboard-files", "temp-unwritable"]);
  assert.equal(failures[0].evidence.length, 2);
});
