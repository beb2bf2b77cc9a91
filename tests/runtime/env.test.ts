import assert from "node:assert/strict";
import { envWarnings } from "../../runtime/env/warnings.ts";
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
  ["A=${NONE-a}${USER-b}${USER:+c}${NONE+d}${USER:?e}", "atesterctester"],
  ["B=\nA=${B-a}${B:-b}${B+c}${B:+d}${B?e}", "bc"],
  ["B=${C:=x}\nA=$B$C", "xx"],
  ['A=${USER:-{"a":1}}${NONE:-{"a":1}}', 'tester{"a":1}'],
  ["A=head\\$tail$$USER", "head$tail$USER"],
  ["A='it\\'s'", "it's"],
  ["A='C:\\'\nB='x'", "C:\\"],
  ["A=`one\n'two' \"$USER\"`", "one\n'two' \"$USER\""],
  ["node.role=x\nqueue-name[0]=y\nGRÖSSE=z\nUSER\nexport USER HOME # note\nA: $USER", "tester"],
  ["A\u00a0=\u00a01", "1"],
  ["set -a\nA=1\nset +o allexport # done", "1"],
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
  const plain = home.write(".env", '# who\nNOTE="a\nb"\nWHO=plain');
  const layer = home.write("DD/.env", "WHO=layer");
  assert.deepEqual((await home.runtime()).envHistory.slice(1), [
    { key: "WHO", value: "plain", file: plain, line: 4, previous: null },
    { key: "WHO", value: "layer", file: layer, line: 1, previous: "plain" },
  ]);
});

Deno.test("a value in another encoding is refused; a comment is not", async () => {
  await using home = new Home();
  const cyrillic = [0xcf, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2];
  const withText = (start) => Uint8Array.from([...new TextEncoder().encode(start), ...cyrillic]);
  home.write(".env", withText("A=1\n# "));
  assert.equal((await home.runtime()).env.A, "1");
  home.write(".env", withText("A=1\nB="));
  await assert.rejects(home.runtime(), /at line 2: .*\nSave it as UTF-8/);
});

Deno.test("a folder or a pipe named .env is passed over", async () => {
  await using home = new Home();
  home.write(".env/bin/activate", "");
  home.write("shop/readme", "");
  await home.exec(["mkfifo", "shop/.env"]);
  const runtime = await home.runtime("shop");
  assert.deepEqual(runtime.envFiles, []);
  assert.match(
    envWarnings(runtime).join("\n"),
    /\.env: it is a folder.\n.*shop\/\.env: it is a pipe/,
  );
});

Deno.test("a value that tools disagree on is kept with a warning that does not quote it", async () => {
  await using home = new Home();
  const doubtful = [
    ["A=pass$hunter2", "pass"],
    ["A=pass$$hunter2", "pass$hunter2"],
    ["A=$(hunter2)", "$(hunter2)"],
    ["A=${USER%hunter2}", "${USER%hunter2}"],
    ['A="{"hunter2": 1}"', '"{"hunter2": 1}"'],
    ['A="hunter2\\bin"', "hunter2\\bin"],
    ['A=${NONE:-"hunter2"}', '"hunter2"'],
    ["A=`hunter2`", "hunter2"],
    ["A=pass\\\nhunter2", "pass\\"],
    ["A=pass\\ hunter2", "pass\\ hunter2"],
    ["export A=1 D=hunter2", "1 D=hunter2"],
  ];
  for (const [text, value] of doubtful) {
    home.write(".env", `B=/lib:$B -Dx=C:\\\nC=\${NONE:-}\\$\n${text}`);
    const runtime = await home.runtime();
    assert.equal(runtime.env.A, value);
    assert.match(envWarnings(runtime).join("\n"), /^\S+\.env, line 3: the value of A .*$/, text);
    assert.doesNotMatch(envWarnings(runtime)[0], /hunter2/);
  }
});

Deno.test("a required, endless or mistyped value is refused with its line", async () => {
  await using home = new Home();
  const refused = [
    ["B=\nA=${B:?ask for one}", /line 2: B needs a value \(ask for one\)/],
    [`A=xxxxxxxx\n${"A=$A$A\n".repeat(40)}`, /line 16: references make A grow past the limit/],
    [`A=${"x".repeat(100_000)}\n${"B=$A\n".repeat(40)}`, /line 12: its references add more/],
    [`A=${"${B:-".repeat(40)}${"}".repeat(40)}`, /line 1: its references nest deeper/],
    ["A\u200b=1", /Line 1 has an invisible character \(U\+200B\) at column 2/],
  ];
  for (const [text, message] of refused) {
    home.write(".env", text);
    await assert.rejects(home.runtime(), message);
  }
});

Deno.test("a bad line stops a command, but not those that help to fix it", async () => {
  await using home = new Home();
  home.write(".env", 'GOOD=1\nTOKEN="hunter2');
  const { code, stderr } = await home.run(["paths"]);
  assert.equal(code, 1);
  assert.match(stderr, /\.env at line 2: the quote that opens the value of TOKEN is never closed/);
  assert.doesNotMatch(stderr, /hunter2/);
  assert.equal(await home.output(["jq", "a"], { input: '{"a": 1}' }), "1\n");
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
  home.write("DD/.env", "A=${My::who()}");
  home.write("shop/readme", "");
  const { env } = await home.runtime("shop");
  assert.deepEqual([env.RUNS, env.A, env.TERM], ["x", "Zoë", undefined]);

  home.write(".env.pl", 'die "no fuel\\n"');
  await assert.rejects(home.runtime(), /Cannot run .*\.env\.pl: no fuel/);
  home.write(".env.pl", "exit 0");
  await assert.rejects(home.runtime(), /perl ended before it was done/);
});
