// `dashboard mcp --actions`, through the SDK's client.
import assert from "node:assert/strict";
import { exists } from "../../runtime/files/read.ts";
import { Home } from "../support/home.ts";
import { connectAgent } from "../support/mcp.ts";
import { testWith } from "../support/needs.ts";

const CANARY = "zqxcanarywvu";
const ACTING = { args: ["--actions"], cwd: "src/shop" };

const app = (bug: string) =>
  `const noise = () => console.log("GET /cart 200\\n".repeat(5000).trim());
noise();
try { ${bug} } catch (error) { console.log(error.stack); noise(); process.exitCode = 1; }
if (!process.exitCode) require("http").createServer().listen(process.env.PORT, "127.0.0.1");`;

async function makeShop(home: Home) {
  home.write("src/shop/.env.local", `PAY_TOKEN=${CANARY}`);
  home.write("src/shop/app.js", app('throw new TypeError("no cart for " + process.env.PAY_TOKEN)'));
  home.write("src/shop/Procfile", "api: node app.js\n");
  home.write("src/shop/Makefile", "test:\n\t@touch tested; echo 1 failed; exit 2\n");
  await home.commitAll("src/shop");
}

testWith(["node", "ps", "ss"], "an agent finds the error, and sees its fix ready", async () => {
  await using home = new Home();
  await makeShop(home);
  home.write("src/shop/Procfile", "web: node app.js\n");
  await home.output(["trust", "src/shop"]);
  await using agent = await connectAgent(home, ACTING);

  assert.ok((await agent.call("up")).isError);
  const { text } = await agent.call("process_log", { errors: true });
  assert.match(text, /TypeError: no cart for \[REDACTED\]\n +at .*app\.js:3/);
  home.write("src/shop/app.js", app(""));
  const { processes: [web] } = await agent.json("restart");
  assert.deepEqual([web.state, web.url.startsWith("http://localhost:")], ["ready", true]);
  const [, cursor] = text.match(/cursor: (\S+)/);
  assert.match(
    (await agent.call("process_log", { errors: true, cursor })).text,
    /Nothing was found/,
  );
  assert.deepEqual((await agent.json("down")).stopped, ["web"]);
  assert.ok(agent.answers.every((answer) => !answer.includes(CANARY) && answer.length < 24_000));
});

testWith(
  ["make"],
  "it acts only in a trusted project, and only on what that declares",
  async () => {
    await using home = new Home();
    await makeShop(home);
    home.writeConfig({ collectors: [{ name: "count", command: "echo 7" }] });
    await using agent = await connectAgent(home, ACTING);
    for (
      const [name, input] of [["up"], ["run_task", { name: "test" }], ["run_collector", {
        name: "count",
      }]]
    ) {
      assert.match(
        (await agent.call(name, input)).text,
        /only in a trusted project.*dashboard trust/,
      );
    }
    assert.ok(!exists(home.at("src/shop/tested")));

    await home.output(["trust", "src/shop"]);
    const task = await agent.call("run_task", { name: "test" });
    assert.ok(task.isError);
    assert.match(task.text, /1 failed[^]*status 2/);
    assert.match((await agent.call("run_collector", { name: "count" })).text, /\n7\n[^]*status 0/);
    assert.ok((await agent.call("run_task", { name: "test; touch free" })).isError);
    assert.match(
      (await agent.call("run_task", { name: "test", args: ["x"] })).text,
      /no argument "args"/,
    );
    const acting = (await agent.tools()).filter(({ annotations }) => !annotations.readOnlyHint);
    assert.deepEqual(acting.map(({ name }) => name), [
      "up",
      "restart",
      "down",
      "run_task",
      "run_collector",
    ]);
  },
);

Deno.test("tools follow the client's root, or the project that is named", async () => {
  await using home = new Home();
  await makeShop(home);
  home.write("src/blog/post", "");
  await home.commitAll("src/blog");
  await home.output(["init"]);
  await using agent = await connectAgent(home, { root: "src/shop" });
  const { text } = await agent.call("context");
  assert.match(text, /^# `shop`[^]*## Tasks.*\n`test`/);
  assert.doesNotMatch(text, /welcome|housekeeper/);
  assert.match((await agent.call("context", { project: "blog" })).text, /^# `blog`/);
  assert.match((await agent.call("context", { project: "nope" })).text, /no project "nope"/);
});

Deno.test("the printed set-up names the executable by its whole path", async () => {
  await using home = new Home();
  const { command, args } =
    (await home.json(["mcp", "--print-config", "--actions"])).mcpServers.dashboard;
  assert.deepEqual([command, args], [`${home.bin}/dashboard`, ["mcp", "--actions"]]);
});
