import { UserError } from "../../runtime/errors.ts";
import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";
import { namesArgument } from "../processes/names.ts";

export default command({
  summary: "Stop this project's dev processes",
  args: { names: namesArgument },
  flags: { all: { help: "Those of every project" }, output: outputFlag },
  examples: ["dashboard down", "dashboard down worker", "dashboard down --all"],
  needs: ["write", "run", "net"],
  survivesBadEnv: true,
  async run({ args: { names }, flags }, { runtime }) {
    const { down, downAll, reportDown } = await import("../processes/down.ts");
    if (flags.all && names.length > 0) {
      throw new UserError("--all takes no names.", "Leave out one or the other.");
    }
    if (flags.all) return await downAll(runtime, flags.output);
    reportDown(await down(runtime, names), flags.output);
  },
});
