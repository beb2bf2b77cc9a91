// The files that `dashboard files` names for users' scripts. We never read them ourselves.
import { explain } from "../../runtime/errors.ts";
import { remove, writeFile, writeJson } from "../../runtime/files/store.ts";
import { toFlag } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
import { stateFolders } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { WebSettings } from "../../web/context.ts";

/** With no settings, the web service is not running. */
export function publishWebState(runtime: Runtime, settings: WebSettings | null): void {
  try {
    const folder = stateFolders(runtime).at(-1)!;
    const [pidFile, stateFile] = [join(folder, "web.pid"), join(folder, "web.json")];
    if (!settings) return [pidFile, stateFile].forEach(remove);
    const { host, port, workers, ssl } = settings;
    const state = { pid: Deno.pid, host, port, workers, ssl: toFlag(ssl) };
    writeFile(pidFile, `${Deno.pid}\n`, { volatile: true });
    writeJson(stateFile, state, { volatile: true });
  } catch (error) {
    if (!explain(error)) throw error;
  }
}
