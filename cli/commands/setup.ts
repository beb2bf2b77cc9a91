import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";

export default command({
  summary: "Show what this project needs before it can start, and offer to do it",
  description:
    `It looks for missing tools, wrong versions, dependencies to install, a .env to make from its
example, and a new database's tables. It installs no tool and overwrites nothing.`,
  flags: {
    yes: { help: "Do it without asking", aliases: ["-y"] },
    output: outputFlag,
  },
  examples: ["dashboard setup", "dashboard setup --yes && dashboard up"],
  needs: ["write", "run", "net"],
  runsProject: true,
  async run({ flags: { yes, output } }, { runtime }) {
    const { offerSetup, setupAsJson } = await import("../setup/offer.ts");
    return output === "json" ? await setupAsJson(runtime, yes) : await offerSetup(runtime, { yes });
  },
});
