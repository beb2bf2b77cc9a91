import assert from "node:assert/strict";
import { Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";

const VALUES = [
  ["export A=1", "1"],
  ["A = two words ", "two words"],
  ["A=red#5", "red#5"],
  ["A=red # the colour", "red"],
  ["A= # nothing", ""],
  ['A="x # y" # z', "x # y"],
  ['A="one\ntwo\\n\\"3\\" \\$USER $USER"', 'one\ntwo\n"3" $USER tester'],
  ["A='$USER \\n ~'", "$USER \\n ~"],
  ['A="my tool" --flag', '"my tool" --flag'],
  ["A=C:\\new\\table", "C:\\new\\table"],
  ["A=${NONE:-${NEITHER:-$USER}}!", "tester!"],
  ["B='$USER'\nA=$B", "$USER"],
  ["A=$constructor$5 ${not valid}", "$5 ${not valid}"],
  ["/* B=1\n*/ A=after", "after"],
];

Deno.test("a .env value reads as in every other tool", async () => {
  await using home = new Home();
  for (const [text, value] of VALUES) {
    home.write(".env", text);
    assert.equal((await home.runtime()).env.A, value, text);
  }
});

Deno.test("each value is recorded with its file, its line and what it replaced", async () => {
  await using home = new Home();
  const plain = home.write(".env", '# who\nNOTE="a\nb"\nUSER=plain');
  const layer = home.write("DD/.env", "USER=layer");
  assert.deepEqual((await home.runtime()).envHistory.slice(1), [
    { key: "USER", value: "plain", file: plain, line: 4, previous: "tester" },
    { key: "USER", value: "layer", file: layer, line: 1, previous: "plain" },
  ]);
});

Deno.test("a value in an encoding that we cannot detect is refused; a comment is not", async () => {
  await using home = new Home();
  const cyrillic = [0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2];
  const withText = (start) => Uint8Array.from([...new TextEncoder().encode(start), ...cyrillic]);
  home.write(".env", withText("A=1\n# "));
  assert.equal((await home.runtime()).env.A, "1");
  home.write(".env", withText("A=1\nB="));
  await assert.rejects(home.runtime(), /at line 2: .*\nSave the file as UTF-8/);
});

Deno.test("a folder or a pipe named .env is passed over", async () => {
  await using home = new Home();
  home.write(".env/bin/activate", "");
  home.write("shop/readme", "");
  await home.exec(["mkfifo", "shop/.env"]);
  assert.deepEqual((await home.runtime("shop")).envFiles, []);
});

Deno.test("a bad line stops a command, but not those that help to mend it", async () => {
  await using home = new Home();
  home.write(".env", 'GOOD=1\nTOKEN="hunter2');
  const { code, stderr } = await home.run(["paths"]);
  assert.equal(code, 1);
  assert.match(stderr, /\.env at line 2: the quote that opens the value of TOKEN is never closed/);
  assert.doesNotMatch(stderr, /hunter2/);
  for (
    const args of [["ps1"], ["complete", "1", "d"], ["help"], ["version"], ["doctor"], ["env"], [
      "stop",
    ]]
  ) {
    assert.equal((await home.run(args)).code, 0, args.join(" "));
  }
});

testWith(["perl"], ".env.pl runs once, and may set, delete, print and define", async () => {
  await using home = new Home();
  home.write(
    ".env.pl",
    'print "noise"; $ENV{RUNS} .= "x"; $ENV{WHO} = "Zoë"; delete $ENV{TERM}; sub My::who { $ENV{WHO} }',
  );
  home.write("shop/.env", "A=${My::who()}");
  const { env } = await home.runtime("shop");
  assert.deepEqual([env.RUNS, env.A, env.TERM], ["x", "Zoë", undefined]);

  home.write(".env.pl", 'die "no fuel\\n"');
  await assert.rejects(home.runtime(), /Cannot run .*\.env\.pl: no fuel/);
  home.write(".env.pl", "exit 0");
  await assert.rejects(home.runtime(), /perl ended before it was done/);
});
