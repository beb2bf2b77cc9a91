// Runs the examples of the README, the tutorial and each guide, and compares what they print.
import { listFolder } from "../runtime/files/read.ts";
import { join } from "../runtime/path.ts";
import { Home, ROOT } from "./support/home.ts";
import { installAlone } from "./support/install-alone.ts";
import { followPage } from "./support/manual.ts";
import { testWith } from "./support/needs.ts";
import { makeProject } from "./support/projects.ts";

const TOOLS = ["git", "curl", "ss", "python3", "realpath"];

testWith(TOOLS, "the README's examples work with the one file alone", async () => {
  await using home = new Home();
  const server =
    'Deno.serve({ hostname: "127.0.0.1", port: Deno.env.get("PORT") }, () => new Response())';
  home.write("src/shop/Procfile", `web: ${Deno.execPath()} eval '${server}'\n`);
  await makeProject(home, "src/shop");
  home.env.SHELL = "/bin/bash";
  installAlone(home, ["ss", "realpath", "readlink"]);
  await followPage(home, "README.md");
});

testWith([...TOOLS, "node", "npm"], "the tutorial does what it shows", async () => {
  await using home = new Home();
  home.env.SHELL = "/bin/bash";
  await followPage(home, "docs/tutorial.md");
});

for (const name of listFolder(join(ROOT, "docs", "guides"))) {
  testWith(TOOLS, `the guide ${name} does what it shows`, async () => {
    // Together, the guides assume a checkout, GitHub's gh, and a service on port 3000.
    await using home = new Home();
    if (name.startsWith("two-branches")) home.write("src/shop/Procfile", "clock: exec sleep 600\n");
    await makeProject(home, "src/shop");
    home.writeExecutable(join(home.bin, "gh"), `#!/bin/sh\necho '{"message": "passing"}'`);
    const address = { hostname: "127.0.0.1", port: 0, onListen() {} };
    await using service = Deno.serve(address, () => Response.json({ db: "up" }));
    await followPage(home, `docs/guides/${name}`, {
      3000: service.addr.port,
      5432: service.addr.port,
    });
  });
}
