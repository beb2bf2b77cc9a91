import { listInWords } from "../../runtime/text/words.ts";
import { command } from "../frame/command.ts";
import { printJson, printLine } from "../frame/output.ts";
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
    const { down } = await import("../processes/down.ts");
    const stopped = await down(runtime, names);
    if (flags.output === "json") return printJson({ stopped });
    printLine(stopped.length > 0 ? `Stopped ${listInWords(stopped)}.` : "Nothing is up here.");
  },
});
