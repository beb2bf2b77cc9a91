// Replaces the services of another build or release. Whoever asks for this may be a child of one.
import { failRole, replyToCaller } from "../../runtime/executable/detached.ts";
import { waitForLock } from "../../runtime/files/locks.ts";
import { join } from "../../runtime/path.ts";
import { earlierTempFolders } from "../../runtime/state/earlier.ts";
import { ensureStateRoot, stateFolderPath } from "../../runtime/state/roots.ts";
import { takeOverState } from "../../runtime/state/take-over.ts";
import type { Runtime } from "../../runtime/types.ts";
import { isOtherBuild } from "../daemon/client.ts";
import { endService, startAgain } from "../daemon/other-build.ts";
import { readInputText } from "../frame/input.ts";

async function endOthers(runtime: Runtime) {
  using _turn = await waitForLock(join(ensureStateRoot(runtime), "take-over"));
  const earlier = runtime.env.DEVELOPER_DASHBOARD_STATE_ROOT ? [] : earlierTempFolders(runtime);
  const folders = [...earlier, ...[stateFolderPath(runtime)].filter(isOtherBuild)];
  const ended = await Promise.all(folders.map(endService));
  if (earlier.length > 0) takeOverState(runtime);
  return ended.filter((service) => service !== null);
}

export default async function runTakeOver(): Promise<void> {
  const runtime: Runtime = JSON.parse(readInputText());
  for (const service of await endOthers(runtime).catch(failRole)) {
    await startAgain(service, runtime.callerEnv);
  }
  replyToCaller({ result: null });
  Deno.exit(0);
}
