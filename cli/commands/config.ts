import { checkSchema } from "../../core/checks/settings.ts";
import { allCollectors } from "../../core/collectors/definitions.ts";
import { assertValuesValid } from "../../core/collectors/settings.ts";
import { processesSchema } from "../../core/processes/spec.ts";
import { ensureConfigFile } from "../../runtime/config/edit-json.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { command } from "../frame/command.ts";
import { printJson, printLine } from "../frame/output.ts";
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
    "json-schema": command({
      summary: "Print the JSON Schema of config.json, for editors",
      examples: ["dashboard config json-schema > ~/.developer-dashboard/config/schema.json"],
      async run() {
        const { configJsonSchema } = await import("../../runtime/config/json-schema.ts");
        printJson(configJsonSchema(checkSchema(), processesSchema));
      },
    }),
    show: command({
      summary: "Show the config of all layers and skills, merged",
      flags: { output: outputFlag },
      examples: ["dashboard config show", "dashboard config show -o json"],
      run({ flags }, { runtime }) {
        const config = loadConfig(runtime);
        allCollectors(runtime, config).forEach(assertValuesValid);
        report(config, flags.output);
      },
    }),
  },
});
