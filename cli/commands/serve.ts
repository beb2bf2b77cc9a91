import { loadConfig } from "../../runtime/config/load.ts";
import { UserError } from "../../runtime/errors.ts";
import { addressFlags, chooseSettings, saveWebFlags, webFlags } from "../daemon/web-settings.ts";
import { command } from "../frame/command.ts";
import { warn, write } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";
import { tailFlags } from "../service/arguments.ts";

const logs = command({
  summary: "Print the web service's log",
  flags: tailFlags,
  examples: ["dashboard serve logs -n 100 -f"],
  needs: [],
  async run({ flags }, { runtime }) {
    const { printLogs } = await import("../service/logs.ts");
    await printLogs(runtime, { scope: "web" }, flags);
  },
});

const workers = command({
  summary: "Set how many script hosts stay warm, and start the service if it is stopped",
  args: { count: { help: "How many" } },
  flags: { ...addressFlags, output: outputFlag },
  examples: ["dashboard serve workers 4"],
  async run({ args, flags }, { runtime }) {
    if (!/^\d+$/.test(args.count)) {
      throw new UserError(`COUNT must be a whole number, not "${args.count}".`);
    }
    const { workers } = chooseSettings(loadConfig(runtime), { workers: Number(args.count) });
    const { socketLink } = await import("../daemon/client.ts");
    const { serve } = await import("../service/lifecycle.ts");
    const { servedValue, printStartNotices } = await import("../service/reports.ts");
    // A running service reads the new number from the config.
    saveWebFlags(runtime, { workers });
    if ((await socketLink.call(runtime, "state", {}))?.web) {
      return report({ workers }, flags.output);
    }
    const response = await serve(runtime, { ...flags, workers });
    const { pid, collectors } = servedValue(response);
    report({ workers, pid, collectors }, flags.output);
    printStartNotices(response);
  },
});

export default command({
  summary: "Start the web service and the scheduled collectors",
  description: "Returns once they are up. The settings are saved in config.json for next time.",
  flags: {
    ...webFlags,
    foreground: { help: "Stay attached to the terminal, until Ctrl-C" },
    "print-unit": {
      help: "Start nothing, but print a file that starts the service at login",
      value: "MANAGER",
      choices: ["systemd", "launchd"],
    },
    output: outputFlag,
  },
  subcommands: { logs, workers },
  examples: [
    "dashboard serve",
    "dashboard serve --host 127.0.0.1 --port 8080 --foreground",
    "dashboard serve --print-unit systemd",
  ],
  needs: ["write", "run", "net"],
  async run({ flags: { foreground, output, "print-unit": manager, ...settings } }, { runtime }) {
    if (manager) {
      const { text, advice } = (await import("../service/units.ts")).unitFor(
        manager,
        runtime,
        settings,
      );
      write(text);
      return warn(advice);
    }
    const { serve } = await import("../service/lifecycle.ts");
    const { reportServed } = await import("../service/reports.ts");
    await (await import("../processes/down.ts")).clearLeftProcesses(runtime);
    reportServed(await serve(runtime, { ...settings, foreground }), output);
    // The service ends this process when it is stopped.
    if (foreground) await new Promise(() => {});
  },
});
