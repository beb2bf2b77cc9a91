import assert from "node:assert/strict";
import { listFolder } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";

const SCRIPTS = [
  ["perl", "a.pl", 'print "hi $ARGV[0]\\n"'],
  ["python3", "a.py", 'import sys\nprint("hi", sys.argv[1])'],
  ["node", "a.js", 'console.log("hi", process.argv[2])'],
  ["bash", "a.bash", 'words=(hi "$1"); echo "${words[@]}"'],
  ["sh", "a", 'echo "hi $1"'],
  ["sh", "a", '\ufeff#!/bin/sh\r\necho "hi $1"'],
  [
    "javac",
    "a.java",
    'package my.tools;\npublic class a { public static void main(String[] w) { System.out.println("hi " + w[0]); } }',
  ],
];

SCRIPTS.forEach(([program, file, text], index) => {
  testWith([program], `a custom command runs as ${file} under ${program} (${index})`, async () => {
    await using home = new Home();
    home.writeExecutable(`DD/cli/${file}`, text);
    assert.equal(await home.output(["a", "there"]), "hi there\n");
  });
});

Deno.test("a .go command is handed to go run", async () => {
  await using home = new Home();
  home.writeExecutable(join(home.bin, "go"), '#!/bin/sh\necho "$@"');
  const file = home.writeExecutable("DD/cli/a.go", "package main");
  assert.equal(await home.output(["a", "x"]), `run ${file} x\n`);
});

Deno.test("TypeScript commands and hooks need nothing installed", async () => {
  await using home = new Home();
  home.write("DD/cli/lib/shout.ts", "export const shout = (text: string) => text.toUpperCase();");
  home.writeExecutable("DD/cli/greet.d/first.ts", 'console.log("hook" as string);');
  home.writeExecutable(
    "DD/cli/greet.ts",
    `import { shout } from "./lib/shout.ts";
     const results: Record<string, { stdout: string }> = JSON.parse(Deno.env.get("RESULT")!);
     if (import.meta.main) console.log(shout(Deno.args[0]), results["first.ts"].stdout.trim());
     Deno.exit(3);`,
  );
  const { stdout, code } = await home.run(["greet", "zoë"], { env: { PATH: home.bin } });
  assert.deepEqual([stdout, code], ["hook\nZOË hook\n", 3]);
});

Deno.test("a command that a signal ends gives 128 plus its number", async () => {
  await using home = new Home();
  home.writeExecutable("DD/cli/doomed.d/hook", "#!/bin/sh\nkill -9 $$");
  home.writeExecutable("DD/cli/doomed", '#!/bin/sh\nprintf %s "$LAST_RESULT"; kill -TERM $$');
  const { stdout, code } = await home.run(["doomed"]);
  assert.deepEqual([JSON.parse(stdout).exit, code], [137, 143]);
});

Deno.test("a signal sent to dashboard reaches the command", async () => {
  await using home = new Home();
  const script = "#!/bin/sh\ntrap 'echo caught; exit 5' TERM\necho up\nwhile :; do sleep 0.1; done";
  home.writeExecutable("DD/cli/wait", script);
  let pid;
  const { stdout, code } = await home.run(["wait"], {
    onStart: (started) => pid = started,
    onStdout: (chunk) => new TextDecoder().decode(chunk) === "up\n" && Deno.kill(pid, "SIGTERM"),
  });
  assert.deepEqual([stdout, code], ["up\ncaught\n", 5]);
});

Deno.test("run.sh is no hook, and a folder of hooks hides no inherited command", async () => {
  await using home = new Home();
  home.writeExecutable("DD/cli/ship/run.sh", "echo ship");
  home.writeExecutable("shop/.developer-dashboard/cli/ship/check", "echo Zoë");
  assert.equal(await home.output(["ship"], { cwd: "shop" }), "Zoë\nship\n");
});

Deno.test("a hook that cannot start stops nothing", async () => {
  await using home = new Home();
  home.writeExecutable("DD/cli/version.d/broken", "#!/no/such/interpreter\n");
  const { stdout, stderr, code } = await home.run(["version"]);
  assert.match(stderr, /Hook .*broken: Cannot run \/no\/such\/interpreter/);
  assert.deepEqual([code, /^\d+\.\d+\.\d+\n$/.test(stdout)], [0, true]);
});

Deno.test("files that held large results are gone afterwards", async () => {
  await using home = new Home();
  home.writeExecutable("DD/cli/big.d/hook", "yes | head -c 100000");
  home.writeExecutable("DD/cli/big", 'test -s "$RESULT_FILE" && test -s "$LAST_RESULT_FILE"');
  await home.output(["big"]);
  assert.deepEqual(listFolder(home.env.TMPDIR), []);
});
