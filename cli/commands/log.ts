import { command } from "../frame/command.ts";
import { tailFlags, targetArguments, targetOf } from "../service/arguments.ts";

export default command({
  summary: "Print the logs of the web service and the collectors",
  args: targetArguments,
  flags: tailFlags,
  examples: ["dashboard log", "dashboard log web -n 50 -f", "dashboard log collector disk"],
  async run({ args, flags }, { runtime }) {
    const { printLogs } = await import("../service/logs.ts");
    await printLogs(runtime, targetOf(args), flags);
  },
});
