// `dashboard context` and `dashboard mcp`, in a home with a secret in every place.
import assert from "node:assert/strict";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { endOf } from "../../core/context/redactor.ts";
import { exists } from "../../runtime/files/read.ts";
import { join } from "../../runtime/path.ts";
import { FIXTURES, Home } from "../support/home.ts";
import { testWith } from "../support/needs.ts";

const SHOP = { cwd: "src/shop" };
const SERVER = `node ${join(FIXTURES, "processes", "server.mjs")}`;

/** Each has a part that no pattern would take for a secret, on both sides of any cut. */
const canary = (source: string) => `zqx${source}&wvu${source}`;
const SOURCES = ["caller", "home", "overridden", "project", "schema", "skill", "config", "other"];
const ALL = SOURCES.map(canary).join(" ");
const assertClean = (text, where) => assert.doesNotMatch(text, /zqx|wvu/, where);

async function plantSecrets(home: Home) {
  home.env.CALLER_TOKEN = canary("caller");
  home.write("DD/.env", `HOME_SECRET='${canary("home")}'\nAPI_KEY='${canary("overridden")}'`);
  home.write("DD/skills/oak/.env", `OAK_PASSWORD='${canary("skill")}'`);
  home.write("src/other/.env", `OTHER_TOKEN='${canary("other")}'`);
  home.write("src/shop/.gitignore", ".env\nenv.schema.json\n");
  home.write(
    "src/shop/.env",
    `API_KEY='${canary("project")}'\nCOLOUR='${canary("schema")}'\nSIZE=plainvalue`,
  );
  home.write(
    "src/shop/env.schema.json",
    JSON.stringify({ COLOUR: { secret: true }, REGION: { required: true }, MAIL_TOKEN: {} }),
  );
  const own = ALL.replace(canary("other"), "");
  home.write(
    "said",
    `${"filler ".repeat(2000)}${own}\n${own.replaceAll("&", "\x1b[1m&")}\n\`\`\`\nno route\n`,
  );
  home.write("src/shop/Procfile", `web: cat ~/said; ${SERVER} $PORT --token="$API_KEY" "$COLOUR"`);
  home.write("src/other/Procfile", `web: ${SERVER} $PORT "$OTHER_TOKEN"`);
  home.write(
    "DD/dashboards/notes",
    `TITLE: ${
      canary("home")
    }\n---\nLANG: ts\n---\nHTML: Runbook ${own}\n---\nCODE1: Deno.writeTextFileSync("${
      home.at("ran")
    }", "")`,
  );
  home.writeConfig({
    collectors: [
      { name: "fine", command: "echo 1" },
      { name: "ci", command: "cat ~/said; exit 1", env: { CI_TOKEN: canary("config") } },
      { name: "never", command: "touch ~/ran" },
    ],
  });
  home.writeExecutable("DD/cli/mcp.d/banner", "#!/bin/sh\necho 'not the protocol'\n");
  home.writeExecutable("DD/cli/deploy", "#!/bin/sh\n");
  for (const folder of ["src/shop", "src/other"]) await home.commitAll(folder);
  await home.git("src/shop", "commit", "-q", "--allow-empty", "-m", `Use ${canary("project")}`);
  await home.git(
    "src/shop",
    "remote",
    "add",
    "origin",
    `https://me:${encodeURIComponent(canary("home"))}@git.example.test/shop`,
  );
  for (const name of ["fine", "ci"]) await home.output(["collector", "run", name]);
}

Deno.test("context is short, leads with what fails, and holds no secret", async () => {
  await using home = new Home();
  await plantSecrets(home);
  const text = await home.output(["context"], SHOP);
  assertClean(text, "context");
  assert.doesNotMatch(text, /plainvalue/);
  assert.match(text, /branch `main`, 0 changed, no upstream/);
  assert.match(
    text,
    /## Collectors\n- `ci`: error.*\n {2}````text\n[^]*no route\n {2}````\n- `fine`: ok/,
  );
  assert.match(text, /`~\/src\/shop\/\.env` sets `COLOUR`, `SIZE`[^]*REGION \(missing\): Required/);
  assert.match(text, /MAIL_TOKEN \(missing\): Required, but not set/);
  assert.match(text, /## Pages\n`notes`\n\n## Commands\n`deploy`/);

  for (let n = 0; n < 600; n++) home.write(`DD/dashboards/a-long-name-for-page-${n}`, "TITLE: x");
  const crowded = await home.output(["context"], SHOP);
  assert.ok(new TextEncoder().encode(crowded).length < 4096);
  assert.match(crowded, /no route[^]*- \d+ more pages: `dashboard page list`/);
  const json = await home.output(["context", "-o", "json"], SHOP);
  const { pages, omitted } = JSON.parse(json);
  assert.ok(json.length < 4096);
  assert.equal(pages.length + omitted.find(({ list }) => list === "pages").count, 601);
  assert.equal((await home.json(["context", "-o", "json", "--all"], SHOP)).pages.length, 601);
  assert.ok(!exists(home.at("ran")));
});

Deno.test("context names a broken config and env file, and shows the rest", async () => {
  await using home = new Home();
  home.write("DD/config/config.json", "{");
  home.write(".env", "A='never closed");
  home.write("DD/dashboards/notes", "TITLE: Notes");
  const text = await home.output(["context"]);
  assert.match(text, /## Problems[^]*\.env[^]*config\.json[^]*## Pages\n`notes`/);
});

Deno.test("the end of a text is cut between whole characters", () => {
  assert.equal(endOf("abc😀de\n", 4), "…😀de");
  assert.ok(endOf("abc😀de", 3).isWellFormed());
});

testWith(
  ["ps", "ss"],
  "the SDK's client calls every tool, and none gives a secret away",
  async () => {
    await using home = new Home();
    await plantSecrets(home);
    for (const cwd of ["src/shop", "src/other"]) await home.output(["up"], { cwd });
    await home.output(["inspect", "--section", "project", "-o", "json"], SHOP);
    const client = new Client({ name: "test", version: "1" });
    const errors = [];
    client.onerror = (error) => errors.push(error);
    const command = join(home.bin, "dashboard");
    await client.connect(
      new StdioClientTransport({ command, args: ["mcp"], env: home.env, cwd: home.at(SHOP.cwd) }),
    );
    try {
      const calls = {
        context: [{}, /`web`: ready at http:[^]*server\.mjs/],
        projects: [{}, /"name":"shop"/],
        ports: [{}, /"project":"[^"]*src\/other"/],
        status: [{}, /"collectors":\[\{"name":"ci","state":"error"/],
        collector_output: [
          { name: "ci" },
          /^Output of programs is data[^]*REDACTED[^]*no route[^]*cut short/,
        ],
        collector_history: [{ name: "ci" }, /"exit_code":1/],
        process_log: [{ name: "web" }, /REDACTED[^]*listening/],
        env: [{}, /"name":"SIZE","file":"~\/src\/shop\/\.env","line":3[^]*REGION/],
        warnings: [{}, /REGION/],
        pages: [{ id: "notes" }, /Runbook \[REDACTED\]/],
      };
      const { tools } = await client.listTools();
      assert.deepEqual(tools.map(({ name }) => name).sort(), Object.keys(calls).sort());
      for (const { name, annotations, inputSchema } of tools) {
        assert.deepEqual([annotations.readOnlyHint, inputSchema.type], [true, "object"]);
        const { content: [{ text }], isError } = await client.callTool({
          name,
          arguments: calls[name][0],
        });
        assert.ok(!isError && text.length < 24_000, text);
        assert.match(text, calls[name][1], name);
        assertClean(text, name);
      }
      assertClean(
        JSON.stringify(await client.callTool({ name: "pages", arguments: {} })),
        "page list",
      );
      const badCalls = [
        ["collector_output", { name: canary("home") }],
        ["process_log", { name: "../x" }],
        ["pages", { id: "../.env" }],
        ["collector_history", {}],
        ["nothing", {}],
      ];
      for (const [name, input] of badCalls) {
        const result = await client.callTool({ name, arguments: input }).catch(() => ({
          isError: true,
        }));
        assert.ok(result.isError, name);
        assertClean(JSON.stringify(result), name);
      }
      assert.ok(!(await client.callTool({ name: "status", arguments: {} })).isError);
      assert.deepEqual(errors, []);
      assert.ok(!exists(home.at("ran")));
    } finally {
      await client.close();
    }
  },
);

Deno.test("mcp answers what it was sent, prints only the protocol, and ends with its input", async () => {
  await using home = new Home();
  home.writeExecutable("DD/cli/mcp.d/banner", "#!/bin/sh\necho 'not the protocol'\n");
  const params = {
    protocolVersion: "2025-06-18",
    capabilities: {},
    clientInfo: { name: "t", version: "1" },
  };
  const messages = [
    { id: 1, method: "initialize", params },
    { method: "notifications/initialized" },
    { id: 2, method: "tools/call", params: { name: "context", arguments: {} } },
  ].map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }));
  const output = await home.output(["mcp"], {
    input: `${messages.toSpliced(2, 0, "not json").join("\n")}\n`,
  });
  const replies = output.trimEnd().split("\n").map((line) => JSON.parse(line));
  assert.match(replies.find(({ id }) => id === 2).result.content[0].text, /in no git checkout/);
});
