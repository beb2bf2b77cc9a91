import assert from "node:assert/strict";
import { join } from "../../runtime/path.ts";
import { Home, ROOT } from "../support/home.ts";
import { testWith } from "../support/needs.ts";

function bench(home, args) {
  const argv = [Deno.execPath(), "run", "-A", join(ROOT, "scripts/bench.ts"), ...args];
  return home.exec(argv, { env: { ...Deno.env.toObject(), INIT_CWD: home.path } });
}

Deno.test("the benchmark explains a mistake before it times anything", async () => {
  await using home = new Home();
  const mistakes = [
    [["skil"], /No suite named skil\.\nThe suites are: .*skill/],
    [["--pear", "x"], /--pear\nUsage: /],
    [["--peer", "absent"], /home\/absent is not an executable file/],
  ];
  for (const [args, message] of mistakes) {
    const { code, stdout, stderr } = await bench(home, args);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, message);
  }
});

testWith(["unshare", "ip"], "a peer runs in namespaces of its own, or not at all", async () => {
  await using home = new Home();
  const links = ["/proc/self/ns/pid", "/proc/self/ns/net"];
  home.writeExecutable("peer", `#!/bin/sh\nreadlink ${links.join(" ")} > '${home.at("seen")}'\n`);
  home.write("seen", "");
  const { code, stdout, stderr } = await bench(home, ["--peer", "peer", "skill"]);
  const seen = home.read("seen").match(/.+/g) ?? [];
  // Containers often forbid new namespaces.
  if (/Cannot make a namespace/.test(stderr)) return assert.deepEqual([code, seen], [2, []]);
  assert.match(stdout, /skill, on the peer.*\nA skill command/, stderr);
  assert.equal(seen.length, links.length);
  links.forEach((link, index) => assert.notEqual(seen[index], Deno.readLinkSync(link)));
});
