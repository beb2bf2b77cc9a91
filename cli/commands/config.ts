import { ensureConfigFile } from "../../runtime/config/create.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { command } from "../frame/command.ts";
import { printLine } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";

export default command({
  summary: "Create or show the configuration",
  subcommands: {
    init: command({
      summary: "Create config.json in the deepest layer, and print its path",
      examples: ["dashboard config init"],
      needs: ["write"],
      run: (_, { runtime }) => printLine(ensureConfigFile(runtime)),
    }),
    show: command({
      summary: "Show the config of all layers and skills, merged",
      flags: { output: outputFlag },
      examples: ["dashboard config show", "dashboard config show -o json"],
      run: ({ flags }, { runtime }) => report(loadConfig(runtime), flags.output),
    }),
  },
});
