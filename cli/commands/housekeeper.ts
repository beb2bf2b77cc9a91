import { loadConfig } from "../../runtime/config/load.ts";
import { command } from "../frame/command.ts";
import { outputFlag, report } from "../frame/report.ts";

export default command({
  summary: "Rotate collector logs and clear away stale files",
  description: "The service does this by itself every 15 minutes.",
  flags: { "dry-run": { help: "Only report what would go" }, output: outputFlag },
  examples: ["dashboard housekeeper --dry-run", "dashboard housekeeper"],
  needs: ["write", "run"],
  async run({ flags }, { runtime }) {
    const { runHousekeeper } = await import("../../core/collectors/housekeeper.ts");
    const result = await runHousekeeper(runtime, loadConfig(runtime), { dryRun: flags["dry-run"] });
    report(result, flags.output, () => ({
      head: [flags["dry-run"] ? "Would clear" : "Cleared", "Path"],
      rows: result.removed.map(({ kind, path }) => [kind, path]),
      empty: "Nothing to clear away.",
    }));
  },
});
