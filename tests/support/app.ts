// The web app in this process, with no socket and no scheduler, for tests of routes.
import { socketLink } from "../../cli/daemon/client.ts";
import { DEFAULT_SETTINGS } from "../../cli/daemon/web-settings.ts";
import { ScriptHostPool } from "../../core/script-host/pool.ts";
import { Refresher } from "../../core/snapshot/refresher.ts";
import { LiveRuntime } from "../../runtime/config/live-runtime.ts";
import { createApp } from "../../web/app.ts";
import { prepareBrowserAssets } from "../../web/assets/built.ts";
import { ServerState } from "../../web/state.ts";
import type { Home } from "./home.ts";

/** Use with `await using`. Requests come from the admin, and `log` holds what was logged. */
export async function openApp(home: Home, overrides = {}, connection = {}) {
  await prepareBrowserAssets();
  const live = new LiveRuntime(await home.runtime());
  const log: string[] = [];
  const service = {
    runtime: () => live.runtime,
    config: () => live.config,
    configError: () => live.error,
    link: socketLink,
    refresher: new Refresher(),
    hosts: new ScriptHostPool(),
    log: (line: string) => log.push(line),
    ...overrides,
  };
  const { fetch } = createApp();
  const state = new ServerState();
  const ended = () => new AbortController().signal;
  const bindings = {
    service,
    settings: DEFAULT_SETTINGS,
    state,
    address: "127.0.0.1",
    account: () => Promise.resolve(Deno.uid()),
    ended,
    fetch,
    ...connection,
  };
  return {
    log,
    request: async (path: string, init?: RequestInit): Promise<Response> =>
      await fetch(new Request(`http://127.0.0.1:7890${path}`, init), bindings),
    async [Symbol.asyncDispose]() {
      await state.close();
      await service.refresher.settled();
      await service.hosts.close();
    },
  };
}
