import { UserError } from "../../runtime/errors.ts";
import { webFlags } from "../daemon/web-settings.ts";
import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";
import { targetArguments, targetOf } from "../service/arguments.ts";

export default command({
  summary: "Restart the service, or one part of it",
  description:
    "Also starts what was stopped. You do not need to restart after changing the config.",
  args: targetArguments,
  flags: { ...webFlags, output: outputFlag },
  examples: [
    "dashboard restart",
    "dashboard restart web --port 8080",
    "dashboard restart collector disk",
    "dashboard restart process web",
  ],
  needs: ["write", "run", "net"],
  async run({ args, flags }, { runtime }) {
    const { part, name } = args;
    if (part === "process") {
      const { up } = await import("../processes/up.ts");
      return await up(runtime, name ? [name] : [], { restart: true, output: flags.output });
    }
    const { restart } = await import("../service/lifecycle.ts");
    const { reportAction, printStartNotices } = await import("../service/reports.ts");
    const target = targetOf({ part, name });
    const response = await restart(runtime, target, flags);
    const { finishRestart } = await import("../processes/again.ts");
    const { restarted = [], problems = [] } = part
      ? {}
      : await finishRestart(runtime, response.projects);
    reportAction("restart", target, response, flags.output, restarted);
    printStartNotices(response, target.scope !== "collector");
    if (problems.length > 0) throw new UserError(problems.join("\n"));
  },
});
