import { aliases, builtInRoots } from "../../runtime/layers/named-paths.ts";
import { command } from "../frame/command.ts";
import { outputFlag, report } from "../frame/report.ts";

export default command({
  summary: "Show the runtime's folders and your path aliases",
  flags: { output: outputFlag },
  examples: ["dashboard paths", "dashboard paths -o json"],
  run({ flags }, { runtime }) {
    const paths = { ...builtInRoots(runtime), ...aliases(runtime, "path_aliases") };
    report(paths, flags.output ?? "table", () => ({
      head: ["Name", "Path"],
      rows: Object.entries(paths),
    }));
  },
});
