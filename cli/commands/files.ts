import { namedFiles } from "../../core/navigate/named-files.ts";
import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";
import { reportNames } from "../navigate/aliases.ts";

export default command({
  summary: "Show the runtime's files and your file aliases",
  flags: { output: outputFlag },
  examples: ["dashboard files", "dashboard files -o json"],
  run: ({ flags }, { runtime }) => reportNames(namedFiles(runtime), flags.output),
});
