// The built executable, from end to end, with nothing but git and bash.
import assert from "node:assert/strict";
import { Home } from "./support/home.ts";
import { eventually } from "./support/wait.ts";

Deno.test("the executable serves, runs a collector, draws the prompt and runs a skill", async () => {
  await using home = new Home();
  await home.output(["init"]);
  await home.output(["collector", "add", "answer", "--command", "echo 42", "--icon", "A"]);
  const url = await home.serve();
  await eventually(
    "the prompt shows the result",
    async () => (await home.output(["ps1"])).includes("✅A"),
  );
  assert.match(await (await fetch(`${url}/system/overview`)).text(), /id="collector-answer"/);
  await home.output(["skills", "new", "greeter"]);
  await home.output(["skills", "install", "./greeter"]);
  assert.match(await home.output(["greeter.hello", "you"]), /Hello, you!/);
});
