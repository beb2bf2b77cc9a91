import assert from "node:assert/strict";
import { parseDockerPorts, publishedPorts } from "../../../core/ports/docker.ts";
import { listPorts } from "../../../core/ports/list.ts";
import { withOwners } from "../../../core/snapshot/ports.ts";
import { lsofProcesses } from "../../../core/ports/query.ts";
import { parseSs } from "../../../core/ports/sockets.ts";
import { PROMPT_PORTS, readParts, showPorts } from "../../../core/prompt/parts.ts";
import { takeSnapshot } from "../../../core/snapshot/snapshot.ts";
import { findProgram } from "../../../runtime/programs/find.ts";
import { Home } from "../../support/home.ts";
import { testWith } from "../../support/needs.ts";
import { makeProject, startServer } from "../../support/projects.ts";

Deno.test("ss is read with scopes, IPv6, shared sockets and hidden owners", () => {
  const output = [
    "State  Recv-Q Send-Q Local Address:Port Peer Address:Port Process",
    "LISTEN 0 4096 127.0.0.53%lo:53 0.0.0.0:*",
    'LISTEN 0 511 [::1]:5173 [::]:* users:(("npm run dev",pid=70,fd=3))',
    'LISTEN 0 511 *:8000 *:* users:(("gunicorn",pid=91,fd=5),("gunicorn",pid=90,fd=5))',
  ];
  assert.deepEqual(parseSs(output.join("\n")), [
    { address: "127.0.0.53", port: 53, pid: null, program: "" },
    { address: "::1", port: 5173, pid: 70, program: "npm run dev" },
    { address: "*", port: 8000, pid: 90, program: "gunicorn" },
  ]);
});

Deno.test("only Docker's published TCP ports count, each once", () => {
  const mappings = "0.0.0.0:80->8/tcp, :::80->8/tcp, 9/tcp, 0.0.0.0:5->5/udp, [::1]:70-71->1-2/tcp";
  const ports = parseDockerPorts(`web\t${mappings}\t/a b\nidle\t\t\n`);
  assert.deepEqual(ports.map(({ port }) => port).sort(), [70, 71, 80]);
  assert.ok(ports.every(({ folder, container }) => folder === "/a b" && container === "web"));
});

Deno.test("the ports of a Docker on another machine are not this one's", async () => {
  await using home = new Home();
  home.writeExecutable("../bin/docker", "#!/bin/sh\nprintf 'db\\t0.0.0.0:1->2/tcp\\t\\n'\n");
  for (const [Name, Host] of [["far", "ssh://build.example.test"], ["near", "unix:///none"]]) {
    const meta = JSON.stringify({ Name, Endpoints: { docker: { Host } } });
    home.write(`.docker/contexts/meta/id-of-${Name}/meta.json`, meta);
  }
  const count = async (env) =>
    (await publishedPorts({ HOME: home.path, PATH: home.bin, ...env })).length;
  assert.deepEqual([await count({}), await count({ DOCKER_CONTEXT: "far" })], [1, 0]);
  home.write(".docker/config.json", '{"currentContext": "far"}');
  assert.deepEqual([await count({}), await count({ DOCKER_CONTEXT: "near" })], [0, 1]);
});

Deno.test("the bytes that lsof escapes are read as UTF-8", () => {
  assert.deepEqual(lsofProcesses("p7\nn/src/caf\\xc3\\xa9\n")[0].files, ["/src/café"]);
});

testWith(["ss", "lsof", "ps"], "a port is listed with its process and project", async () => {
  await using home = new Home();
  const shop = await makeProject(home, "src/shop");
  await using server = await startServer(home, "src/shop/web", ["--token=hunter22"]);
  await using stray = await startServer(home, "elsewhere");
  home.write("src/shop/compose.yaml", "");
  home.writeExecutable("../bin/docker", `#!/bin/sh\nprintf 'db\\t0.0.0.0:1->2/tcp\\t${shop}\\n'\n`);

  const all = await home.json(["ports", "-o", "json"]);
  const row = all.find(({ port }) => port === server.port);
  assert.deepEqual([row.pid, row.project], [server.pid, shop]);
  assert.match(row.command, /server\.js --token=\[REDACTED\]$/);
  assert.deepEqual([all[0].port, all[0].command, all[0].project], [1, "docker: db", shop]);
  const [only, ...others] = await home.json(["ports", `${stray.port}`]);
  assert.deepEqual([only.pid, only.project, others], [stray.pid, null, []]);
  assert.deepEqual((await home.json(["projects"]))[0].ports, [1, server.port]);
  await assert.rejects(home.output(["ports", "http"]), /no port/);

  const { stderr } = await home.run(["serve", "--host", "127.0.0.1", "--port", `${server.port}`]);
  assert.match(
    stderr,
    new RegExp(`in use by process ${server.pid} .*REDACTED.* in ~/src/shop/web`),
  );

  const withoutSs = { PATH: home.bin };
  await assert.rejects(listPorts(withoutSs), /neither ss nor lsof/);
  for (const tool of ["lsof", "ps", "readlink"]) {
    Deno.symlinkSync(findProgram(tool, home.env), `${home.bin}/${tool}`);
  }
  home.writeExecutable("../bin/ss", "#!/bin/sh\necho 'Netid State'; echo 'tcp4 LISTEN 0 0 *:80'\n");
  const byLsof = withOwners(await listPorts(withoutSs), [{ path: shop }], []);
  assert.deepEqual(byLsof.filter(({ project }) => project).map(({ pid }) => pid), [server.pid]);
});

testWith(["ss"], "the recorded ports follow the servers, and go with the service", async () => {
  await using home = new Home();
  const shop = await makeProject(home, "src/shop");
  const runtime = await home.runtime();
  async function recorded() {
    showPorts(runtime, (await takeSnapshot(["ports"], { runtime, ...PROMPT_PORTS })).ports);
    return readParts(runtime, shop).map(({ text }) => Number(text.slice(1)));
  }
  await using first = await startServer(home, "src/shop");
  {
    await using second = await startServer(home, "src/shop/api");
    assert.deepEqual(new Set(await recorded()), new Set([first.port, second.port]));
  }
  assert.deepEqual(await recorded(), [first.port]);
  showPorts(runtime, []);
  assert.deepEqual(readParts(runtime, shop), []);
});
