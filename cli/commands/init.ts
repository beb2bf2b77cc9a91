import { writeIndexIfNew, writeStarterPages } from "../../core/pages/starters.ts";
import { ensureConfigFile } from "../../runtime/config/edit-json.ts";
import { ensureFolder } from "../../runtime/files/store.ts";
import { deepestLayer, writablePagePath } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import { command } from "../frame/command.ts";
import { printLines } from "../frame/output.ts";
import { outputFlag, report } from "../frame/report.ts";

export default command({
  summary: "Set up the runtime folder and its starter pages",
  description: "Safe to repeat: it never overwrites your config or a page that you have edited.",
  flags: { output: outputFlag },
  examples: ["dashboard init"],
  needs: ["run"],
  async run({ flags }, { runtime }) {
    writeIndexIfNew(runtime);
    ensureFolder(join(deepestLayer(runtime), "cli"));
    ensureFolder(writablePagePath(runtime));
    const result = {
      config_file: ensureConfigFile(runtime),
      runtime_root: deepestLayer(runtime),
      pages: writeStarterPages(runtime),
    };
    if (flags.output || !Deno.stdout.isTerminal()) return report(result, flags.output);
    const { welcomeLines } = await import("../projects/welcome.ts");
    printLines(await welcomeLines(runtime));
  },
});
