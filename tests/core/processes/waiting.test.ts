import assert from "node:assert/strict";
import { waitForReady } from "../../../core/control/processes.ts";
import { processLog, processLogWriter } from "../../../core/logs/places.ts";
import { writeProcesses } from "../../../core/processes/state.ts";
import { Home } from "../../support/home.ts";

Deno.test("with no timeout, up waits for as long as a build prints", async () => {
  await using home = new Home();
  const [runtime, folder] = [await home.runtime(), home.at(".")];
  const setState = (state) =>
    writeProcesses(runtime, folder, [{ name: "web", project: folder, state, ports: [] }]);
  const subscription = { ended: new Promise(() => {}), [Symbol.dispose]() {} };
  const context = { runtime, link: { subscribe: () => Promise.resolve(subscription) } };
  const wait = (timeout) => waitForReady(context, { folder, wanted: ["web"] }, timeout, 0.1);
  setState("starting");
  await assert.rejects(wait(), /web is not ready after 0.1 s/);
  const log = processLogWriter(runtime, folder, "web");
  log.append(new TextEncoder().encode("Compiling\n"));
  log.close();
  const later = new Date(Date.now() + 1500);
  Deno.utimeSync(processLog(runtime, folder, "web").file, later, later);
  const [patient, strict] = [wait(), wait(0.1)];
  await assert.rejects(strict, /after 0.1 s/);
  setState("ready");
  await patient;
});
