import { LEVELS, TIERS } from "../../core/inspect/levels.ts";
import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";

export default command({
  summary: "Show what is wrong with this machine, in a form that is safe to share",
  description: "Secrets are masked. Only --deep uses the network.",
  args: {
    report: { help: "With --diff: a JSON report to compare with", optional: true },
  },
  flags: {
    tier: {
      help: "How much to collect; standard by default, full for html and markdown",
      value: "TIER",
      choices: TIERS,
    },
    redact: {
      help: "How much to mask; secrets by default, pii for html and markdown",
      value: "LEVEL",
      choices: LEVELS,
    },
    section: {
      help: "Only this section; repeat it, or separate names with commas",
      value: "NAME",
      many: true,
      async complete(runtime) {
        const { allSections } = await import("../../core/inspect/registry.ts");
        return allSections(runtime).map(({ name }) => name);
      },
    },
    deep: { help: "Also check outdated packages, the network and the clock" },
    diff: { help: "Show what differs from the last scan, or from REPORT" },
    "fail-on": {
      help: "Exit with code 1 if a warning is at least this severe",
      value: "SEVERITY",
      choices: ["warn", "fail"],
    },
    output: { ...outputFlag, choices: ["table", "json", "html", "markdown"] },
  },
  examples: [
    "dashboard inspect",
    "dashboard inspect --section path,runtimes",
    "dashboard inspect --fail-on fail",
    "dashboard inspect --redact pii -o json > mine.json",
    "dashboard inspect --diff theirs.json",
    "dashboard inspect -o html > report.html",
  ],
  needs: ["run", "net"],
  survivesBadEnv: true,
  async run({ args, flags }, { runtime }) {
    const { inspect } = await import("../inspect/run.ts");
    return await inspect(runtime, { ...flags, failOn: flags["fail-on"], against: args.report });
  },
});
