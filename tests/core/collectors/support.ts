import { listCollectors } from "../../../core/collectors/definitions.ts";
import { recordResult } from "../../../core/collectors/run.ts";
import { loadConfig } from "../../../runtime/config/load.ts";

export const printed = (stdout, code = 0) => ({ code, stdout, stderr: "", timedOut: false });

/** The collector `it` with these keys. `feed` records a result for it, as `write-result` does. */
export async function configure(home, keys) {
  home.writeConfig({ collectors: [{ name: "it", ...keys }] });
  const runtime = await home.runtime();
  const config = loadConfig(runtime);
  const run = { runtime, config, collector: listCollectors(runtime, config).at(-1) };
  return { ...run, run, feed: (code, stdout = "") => recordResult(run, printed(stdout, code)) };
}

/** Use with `await using`. */
export function serveOnLoopback(handler, options = {}) {
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {}, ...options }, handler);
}
