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
  home.write("fuse", "lit");
  await using it = await threadOf(
    home,
    `const fuse = new URL("fuse", import.meta.url);
    let loops = [];
    onmessage = ({ data: { id, method, argument } }) => {
      if (method === "assign" && Deno.readTextFileSync(fuse) === "lit") {
        Deno.writeTextFileSync(fuse, "spent");
        throw new Error("a crash on purpose");
      }
      if (method === "assign") loops = argument.map(({ collector }) => collector);
      postMessage({ id, result: loops });
    };`,
  );
  await eventually("the loops are back", async () => (await it.thread.loops()).length === 1);
  assert.equal(it.seen.lines.length, 1);
  assert.match(it.seen.lines[0], /on purpose.*starts again/);
});

Deno.test("a scheduler that stalls again and again is given up after three restarts", async () => {
  await using home = new Home();
  await using it = await threadOf(home, "onmessage = () => {};", 5);
  await eventually("the watchdog gives up", () => it.seen.gaveUp);
  assert.equal(it.seen.lines.filter((line) => /stalled and starts again/.test(line)).length, 3);
  assert.match(it.seen.lines[3], /dashboard restart/);
});
