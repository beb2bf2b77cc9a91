import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";
import { namesArgument } from "../processes/names.ts";

export default command({
  summary: "Stop this project's dev processes",
  args: { names: namesArgument },
  flags: { output: outputFlag },
  examples: ["dashboard down", "dashboard down worker"],
  needs: ["write", "run", "net"],
  survivesBadEnv: true,
  async run({ args: { names }, flags }, { runtime }) {
    const { down, reportDown } = await import("../processes/down.ts");
    reportDown(await down(runtime, names), flags.output);
  },
});
