import { toJson } from "../../runtime/json.ts";
import { command } from "../frame/command.ts";
import { printLine } from "../frame/output.ts";
import { outputFlag } from "../frame/report.ts";

export default command({
  summary: "Show the service and every collector at a glance",
  flags: {
    watch: { help: "Keep it up to date, until Ctrl-C", aliases: ["-w"] },
    output: outputFlag,
  },
  examples: ["dashboard status", "dashboard status --watch", "dashboard status -o json"],
  needs: ["write", "net"],
  async run({ flags }, { runtime }) {
    const { readOverview, overviewJson } = await import("../status/overview.ts");
    const { overviewText } = await import("../status/text.ts");
    const asJson = flags.output === "json";
    const render = async () => {
      const overview = await readOverview(runtime);
      return asJson ? toJson(overviewJson(overview), flags.watch ? 0 : 2) : overviewText(overview);
    };
    if (!flags.watch) return printLine(await render());
    const { watch } = await import("../status/watch.ts");
    await watch(render, !asJson && Deno.stdout.isTerminal());
  },
});
