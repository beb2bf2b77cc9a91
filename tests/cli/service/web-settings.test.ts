import assert from "node:assert/strict";
import {
  chooseSettings,
  plainNetworkWarning,
  saveWebFlags,
} from "../../../cli/daemon/web-settings.ts";
import { loadConfig } from "../../../runtime/config/load.ts";
import { Home } from "../../support/home.ts";

const SAVED_BY_5_1 = {
  host: "0.0.0.0",
  port: 7890,
  workers: 1,
  ssl: 0,
  no_editor: 0,
  no_indicators: 0,
};

Deno.test("the host is loopback unless somebody named another", () => {
  const hostOf = (web, flags = {}, running?) => chooseSettings({ web }, flags, running).host;
  assert.equal(hostOf({}), "127.0.0.1");
  assert.equal(hostOf(SAVED_BY_5_1, {}, SAVED_BY_5_1), "127.0.0.1");
  assert.equal(hostOf({ host: "0.0.0.0", port: 80 }), "0.0.0.0");
  assert.equal(hostOf({ ...SAVED_BY_5_1, host: "192.0.2.1" }), "192.0.2.1");
});

Deno.test("a host that is asked for after an upgrade lasts", async () => {
  await using home = new Home();
  home.writeConfig({ web: SAVED_BY_5_1 });
  const runtime = await home.runtime();
  saveWebFlags(runtime, { host: "0.0.0.0" });
  const settings = chooseSettings(loadConfig(runtime), {});
  assert.match(plainNetworkWarning(settings), /open to the network without TLS/);
  assert.equal(plainNetworkWarning({ ...settings, ssl: true }), null);
  for (const host of ["localhost", "127.0.0.2", "[::1]"]) {
    assert.equal(plainNetworkWarning({ ...settings, host }), null);
  }
});

Deno.test("adding a user says how to open the service, and doctor says when it is open", async () => {
  await using home = new Home();
  const { stderr } = await home.run(["auth", "add-user", "guest", "long enough"]);
  assert.match(stderr, /Only this machine can connect.*--host 0\.0\.0\.0 --ssl/);
  home.writeConfig({ web: { host: "0.0.0.0" } });
  assert.match(await home.output(["doctor"]), /open to the network without TLS/);
});
