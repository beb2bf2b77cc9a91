import assert from "node:assert/strict";
import { appendRotating } from "../../../runtime/files/rotating.ts";
import { Tail } from "../../../runtime/files/tail.ts";
import { ChangeFeed } from "../../../runtime/state/change-feed.ts";
import { Home } from "../../support/home.ts";
import { eventually } from "../../support/wait.ts";

Deno.test("a tail loses no line when its file appears, rotates or is truncated", async () => {
  await using home = new Home();
  const tail = new Tail(home.at("log"));
  assert.equal(tail.read(), "");
  appendRotating(home.at("log"), "one\n", 8);
  assert.equal(tail.read(), "one\n");
  for (const line of ["two\n", "three\n"]) appendRotating(home.at("log"), line, 8);
  assert.equal(home.read("log.1"), "one\ntwo\n");
  assert.equal(tail.read(), "two\nthree\n");
  home.write("log", "é\n");
  assert.equal(tail.read(), "é\n");
  tail.close();
});

Deno.test("the feed names what other processes change, but not the past", async () => {
  await using home = new Home();
  home.writeConfig({
    collectors: [{ name: "lamp", command: "true", indicator: { name: "bulb" } }],
  });
  const runtime = await home.runtime();
  await home.output(["indicator", "set", "past", "P", "P", "ok"]);
  const heard = new Set();
  const stop = new ChangeFeed().listen(() => runtime, (it) => heard.add(`${it.kind} ${it.name}`));
  try {
    await home.output(["collector", "run", "lamp"]);
    await eventually("the indicator is named", () => heard.has("indicator bulb"));
    assert.deepEqual([...heard], ["collector lamp", "indicator bulb"]);
  } finally {
    stop();
  }
});
