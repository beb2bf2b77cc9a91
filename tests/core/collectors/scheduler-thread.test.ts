import assert from "node:assert/strict";
import { SchedulerThread } from "../../../core/collectors/scheduler-thread.ts";
import { toFileUrl } from "../../../runtime/path.ts";
import { Home } from "../../support/home.ts";
import { eventually } from "../../support/wait.ts";

async function threadOf(home, source, pingEveryMs = undefined) {
  const seen = { lines: [], gaveUp: false };
  const runtime = await home.runtime();
  const thread = new SchedulerThread({
    runtime,
    log: (line) => seen.lines.push(line),
    onGiveUp: () => seen.gaveUp = true,
    module: toFileUrl(home.write("faulty.js", source)),
    pingEveryMs,
  });
  await thread.assign([{ collector: { name: "a" }, runtime }]);
  return { seen, thread, [Symbol.asyncDispose]: () => thread.close() };
}

Deno.test("a scheduler that crashes is started again with its loops", async () => {
  await using home = new Home();
  const mark = JSON.stringify(home.at("crashed"));
  await using it = await threadOf(
    home,
    `let loops = [];
    onmessage = ({ data: { id, method, argument } }) => {
      if (method === "assign") loops = argument.map(({ collector }) => collector);
      if (method === "assign" && Deno.readDirSync(${
      JSON.stringify(home.path)
    }).every((it) => it.name !== "crashed")) {
        Deno.writeTextFileSync(${mark}, "");
        throw new Error("out of luck");
      }
      postMessage({ id, result: loops });
    };`,
  );
  await eventually("the loops are back", async () => (await it.thread.loops()).length === 1);
  assert.equal(it.seen.lines.length, 1);
  assert.match(it.seen.lines[0], /out of luck.*starts again/);
});

Deno.test("a scheduler that stalls again and again is given up after three restarts", async () => {
  await using home = new Home();
  await using it = await threadOf(home, "onmessage = () => {};", 5);
  await eventually("the watchdog gives up", () => it.seen.gaveUp);
  assert.equal(it.seen.lines.filter((line) => /stalled and starts again/.test(line)).length, 3);
  assert.match(it.seen.lines[3], /dashboard restart/);
});
