import assert from "node:assert/strict";
import { select } from "../../cli/frame/command.ts";
import { EVERYDAY_COMMANDS, examplesOf } from "../../cli/frame/help.ts";
import { COMMAND_NAMES, loadCommand, QUERY_COMMANDS } from "../../cli/frame/registry.ts";
import { displayWidth, formatTable } from "../../cli/frame/table.ts";
import { listFolder } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { Home, ROOT } from "../support/home.ts";
import { testWith } from "../support/needs.ts";

function* withSubcommands(name, command) {
  yield [name, command];
  for (const [action, child] of Object.entries(command.subcommands ?? {})) {
    yield* withSubcommands(`${name} ${action}`, child);
  }
}

Deno.test("the registry and the command files agree", () => {
  const files = listFolder(join(ROOT, "cli", "commands"));
  assert.deepEqual(
    files,
    COMMAND_NAMES.filter((name) => !QUERY_COMMANDS.includes(name)).map((name) => `${name}.ts`)
      .sort(),
  );
});

Deno.test("every command and action has a summary and an example", async () => {
  for (const top of COMMAND_NAMES) {
    for (const [name, command] of withSubcommands(top, await loadCommand(top))) {
      assert.match(command.summary, /^[A-Z].*[^.]$/, name);
      assert.ok(examplesOf(command).some((line) => line.includes("dashboard")), name);
    }
  }
});

const MISTAKES = [
  [["confgi"], /Unknown command "confgi"\.\nDid you mean:\n {2}dashboard config\n/],
  [["config"], /An action is missing\. The actions are: init, json-schema, show/],
  [["config", "shw"], /Unknown action "shw"\. Did you mean show\?/],
  [["paths", "--outptu", "json"], /Unknown option --outptu\. Did you mean --output\?/],
  [["paths", "-o"], /-o needs a value/],
  [["paths", "-o", "xml"], /--output must be one of json, table, not "xml"/],
  [["paths", "extra"], /Unexpected argument "extra"\.\nSee: dashboard paths --help/],
  [["which"], /NAME is missing/],
];

Deno.test("a mistake on the command line is explained, with no stack trace", async () => {
  await using home = new Home();
  for (const [args, message] of MISTAKES) {
    const { code, stdout, stderr } = await home.run(args);
    assert.deepEqual([code, stdout], [1, ""]);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /\n\s+at /);
  }
});

Deno.test("no command, and help, lead with first steps that exist", async () => {
  await using home = new Home();
  const lead = /^dashboard: .*\nUsage: .*\n\nStart here\n {2}init /;
  assert.match((await home.run([])).stderr, lead);
  assert.match(await home.output(["help"]), lead);
  assert.doesNotMatch(await home.output(["help"]), /housekeeper/);
  const all = await home.output(["help", "--all"]);
  for (const name of COMMAND_NAMES) assert.match(all, new RegExp(`^  ${name}\\b`, "m"));
  for (const [step] of Object.values(EVERYDAY_COMMANDS).flat()) {
    const [name, ...words] = step.split(" ");
    const { command } = select([name], await loadCommand(name), words);
    const flags = words.filter((word) => word.startsWith("--") && word !== "--help");
    assert.ok(command.run && flags.every((flag) => command.flags[flag.slice(2)]), step);
  }
});

Deno.test("--help shows usage and examples, and runs no hook", async () => {
  await using home = new Home();
  home.writeExecutable("DD/cli/trust.d/hook", "echo hook ran");
  const help = await home.output(["trust", "--help"]);
  assert.match(help, /Usage\n {2}dashboard trust \[OPTIONS\] \[DIR\]/);
  assert.match(help, /Examples\n {2}dashboard trust\n/);
  assert.doesNotMatch(help, /hook ran/);
});

Deno.test("a closed pipe ends a command quietly", async () => {
  await using home = new Home();
  home.writeConfig({ filler: "x".repeat(1_000_000) });
  const { stdout, stderr } = await home.exec(["sh", "-c", "dashboard config show | head -c 1"]);
  assert.deepEqual([stdout, stderr], ["{", ""]);
});

Deno.test("a deleted current folder is explained, and the prompt survives it", async () => {
  await using home = new Home();
  const inDeleted = (text) => home.exec(["sh", "-c", `mkdir x; cd x; rmdir ../x; ${text}`]);
  const failed = await inDeleted("dashboard paths");
  assert.equal(failed.code, 1);
  assert.match(failed.stderr, /The current folder no longer exists/);
  assert.equal((await inDeleted("dashboard ps1")).code, 0);
});

testWith(["script"], "a terminal gets a table in colour, unless NO_COLOR is set", async () => {
  await using home = new Home();
  home.writeConfig({ ui: { size: 3 } });
  const onTerminal = async (env) => {
    const argv = ["script", "-qec", "dashboard config show", "/dev/null"];
    return (await home.exec(argv, { env: { TERM: "xterm", ...env } })).stdout;
  };
  assert.ok((await onTerminal({})).includes("\x1b[1mKey\x1b[0m"));
  assert.equal(await onTerminal({ NO_COLOR: "1" }), "Key      Value\r\nui.size  3\r\n");
  assert.deepEqual(await home.json(["config", "show"]), { ui: { size: 3 } });
});

Deno.test("a table lines up wide text and disarms control bytes", () => {
  assert.deepEqual(["a", "é", "表", "🐳", "🧑‍💻"].map(displayWidth), [1, 1, 2, 2, 2]);
  const table = formatTable({ head: ["A", "B"], rows: [["表", "x\x1b[2Jy\nz"], ["a", null]] });
  assert.deepEqual(table.split("\n").slice(1), ["表  x\ufffd[2Jy z", "a   -"]);
});

testWith(["script"], "a terminal gets a collector's output as its lines and colours", async () => {
  await using home = new Home();
  const said = "\x1b[31mone\x1b[0m\n\x1b]0;title\x07two\n";
  await home.output(["collector", "write-result", "build", "1"], { input: said });
  const onTerminal = async (name) => {
    const argv = ["script", "-qec", `dashboard collector output ${name}`, "/dev/null"];
    return (await home.exec(argv)).stdout;
  };
  assert.equal(await onTerminal("build"), "\x1b[31mone\x1b[0m\r\ntwo\r\n");
  assert.match(await onTerminal("biuld"), /Unknown collector "biuld"/);
  assert.equal((await home.json(["collector", "output", "build"])).stdout, said);
});
