import { isHomeRuntime } from "../../runtime/layers/locations.ts";
import { dirname } from "../../runtime/path.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import { isServing, stateFolderPath } from "../../runtime/state/folders.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { warn } from "../frame/output.ts";
import { outputFlag } from "../frame/report.ts";
import { targetArguments, targetOf } from "../service/arguments.ts";

/** Each layer has a service of its own, and only its own commands stop it. */
function pointToOuterService(runtime: Runtime): void {
  const outer = runtime.layers.findLast(({ root }) => isServing(stateFolderPath(runtime, root)));
  if (!outer) return;
  const folder = quoteForSh(dirname(outer.root));
  warn(`A service runs for ${outer.root}. To stop that one: cd ${folder} && dashboard stop`);
}

export default command({
  summary: "Stop the service, or one part of it",
  args: targetArguments,
  flags: { output: outputFlag },
  examples: ["dashboard stop", "dashboard stop web", "dashboard stop collector disk"],
  needs: ["write", "run", "net"],
  survivesBadEnv: true,
  async run({ args, flags }, { runtime }) {
    const { part, name } = args;
    const { down, reportDown } = await import("../processes/down.ts");
    if (part === "process") {
      return reportDown(await down(runtime, name ? [name] : []), flags.output);
    }
    // A project's processes run under the home service, which is not the one that we stop here.
    const processes = !part && !isHomeRuntime(runtime)
      ? await down(runtime, [], { resumable: true })
      : [];
    const { stop } = await import("../service/lifecycle.ts");
    const { reportAction } = await import("../service/reports.ts");
    const target = targetOf({ part, name });
    const response = await stop(runtime, target);
    reportAction("stop", target, response, flags.output, processes);
    if (!response) pointToOuterService(runtime);
  },
});
