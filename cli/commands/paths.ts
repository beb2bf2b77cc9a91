import { aliases, builtInRoots } from "../../runtime/layers/named-paths.ts";
import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";
import { reportNames } from "../navigate/aliases.ts";

export default command({
  summary: "Show the runtime's folders and your path aliases",
  flags: { output: outputFlag },
  examples: ["dashboard paths", "dashboard paths -o json"],
  run({ flags }, { runtime }) {
    reportNames({ ...builtInRoots(runtime), ...aliases(runtime, "path_aliases") }, flags.output);
  },
});
