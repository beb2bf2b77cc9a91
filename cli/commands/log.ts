import { command } from "../frame/command.ts";
import { tailFlags, targetArguments, targetOf } from "../service/arguments.ts";

export default command({
  summary: "Print the logs of the web service, collectors or dev processes",
  args: targetArguments,
  flags: tailFlags,
  examples: [
    "dashboard log",
    "dashboard log web -n 50 -f",
    "dashboard log collector disk",
    "dashboard log process web -f",
  ],
  async run({ args, flags }, { runtime }) {
    const { part, name } = args;
    if (part === "process") {
      return await (await import("../processes/logs.ts")).printProcessLogs(runtime, name, flags);
    }
    const { printLogs } = await import("../service/logs.ts");
    await printLogs(runtime, targetOf({ part, name }), flags);
  },
});
