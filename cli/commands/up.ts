import { UserError } from "../../runtime/errors.ts";
import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";
import { namesArgument } from "../processes/names.ts";

export default command({
  summary: "Start this project's dev processes",
  description:
    `They come from "processes" in the project's config, or else from its own files: a Procfile, a
dev task or script, its framework, its Compose file. Each gets a PORT that stays the same for this
folder. It returns when they are ready. What is up already is left alone.`,
  args: { names: namesArgument },
  flags: {
    foreground: {
      help: "Show their output together until Ctrl-C. With one name, that one gets the terminal",
      aliases: ["-f"],
    },
    resume: { help: "Start what was up, in any project, before the last stop or reboot" },
    timeout: {
      help: "How long to wait until they are ready; by default, until 60 s of silence",
      value: "SECONDS",
      integer: true,
    },
    "dry-run": { help: "Show what would run and where each line came from, and run nothing" },
    save: { help: "Write that into the project's config, to be edited, and run nothing" },
    output: outputFlag,
  },
  examples: [
    "dashboard up",
    "dashboard up --dry-run",
    "dashboard up web",
    "dashboard up --foreground",
    "dashboard up --resume",
  ],
  needs: ["write", "run", "net"],
  runsProject: true,
  async run({ args: { names }, flags }, { runtime }) {
    if (flags.resume) {
      if (names.length > 0 || flags.foreground || flags["dry-run"] || flags.save) {
        throw new UserError("--resume takes no names, and no flag but --timeout and --output.");
      }
      return await (await import("../processes/again.ts")).resume(runtime, flags);
    }
    if (flags["dry-run"] || flags.save) {
      return await (await import("../processes/dry-run.ts")).showPlan(runtime, names, flags);
    }
    if (flags.foreground) {
      const { upInForeground } = await import("../processes/foreground.ts");
      return await upInForeground(runtime, names, flags.timeout);
    }
    const { up } = await import("../processes/up.ts");
    await up(runtime, names, flags);
  },
});
