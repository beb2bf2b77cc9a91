// The actions of `dashboard collector` that only read.
import { collectorNames, listCollectors } from "../../core/collectors/definitions.ts";
import * as store from "../../core/collectors/mod.ts";
import { findCollector } from "../../core/collectors/mod.ts";
import type { Runtime } from "../../runtime/types.ts";
import { command } from "../frame/command.ts";
import { outputFlag, report } from "../frame/report.ts";
import { tailFlags } from "../service/arguments.ts";
import { historyTable, statusTable } from "./tables.ts";

export const nameArgument = { help: "The collector's name", complete: collectorNames };

function reader(action: string, summary: string, read: (runtime: Runtime, name: string) => object) {
  return command({
    summary,
    args: { name: nameArgument },
    flags: { output: outputFlag },
    examples: [`dashboard collector ${action} disk`],
    run: ({ args, flags }, { runtime }) => report(read(runtime, args.name), flags.output),
  });
}

const statusOf = (runtime: Runtime, name: string) => store.readStatus(runtime, name) ?? {};
const jobOf = (runtime: Runtime, name: string) => store.readJob(runtime, name) ?? {};

export const readers = {
  list: command({
    summary: "List the status of every collector that has run",
    flags: { output: outputFlag },
    examples: ["dashboard collector list"],
    run({ flags }, { runtime }) {
      const statuses = store.listStatuses(runtime);
      report(statuses, flags.output, () => statusTable(statuses));
    },
  }),
  status: reader("status", "Show how a collector's last run went", statusOf),
  output: reader("output", "Show what its last run printed", store.readOutput),
  job: reader("job", "Show its definition as it last ran", jobOf),
  inspect: reader("inspect", "Show its job, output and status together", (runtime, name) => ({
    job: jobOf(runtime, name),
    output: store.readOutput(runtime, name),
    status: statusOf(runtime, name),
  })),
  history: command({
    summary: "List its recent runs, oldest first",
    args: { name: nameArgument },
    flags: {
      limit: { help: "Only the last N runs", value: "N", integer: true, aliases: ["-n"] },
      output: outputFlag,
    },
    examples: ["dashboard collector history disk -n 10"],
    run({ args: { name }, flags }, { runtime }) {
      if (!store.findFolder(runtime, name)) findCollector(listCollectors(runtime), name);
      const history = store.readHistory(runtime, name, flags.limit);
      report(history, flags.output, () => historyTable(history));
    },
  }),
  log: command({
    summary: "Print its log, or those of all collectors",
    args: { name: { ...nameArgument, optional: true } },
    flags: tailFlags,
    examples: ["dashboard collector log disk"],
    async run({ args: { name }, flags }, { runtime }) {
      const { printLogs } = await import("../service/logs.ts");
      await printLogs(runtime, { scope: "collector", name }, flags);
    },
  }),
};
