import { command } from "../frame/command.ts";
import { outputFlag } from "../frame/report.ts";
import { namesArgument } from "../processes/names.ts";

export default command({
  summary: "Start this project's dev processes",
  description:
    `They come from "processes" in the project's config, Procfile.dev, Procfile or the dev
script of package.json or deno.json. Each gets a PORT that stays the same for this folder.
It returns when they are ready. What is up already is left alone.`,
  args: { names: namesArgument },
  flags: {
    foreground: { help: "Show their output together, and stop them at Ctrl-C", aliases: ["-f"] },
    timeout: {
      help: "How long to wait until they are ready; 60 by default",
      value: "SECONDS",
      integer: true,
    },
    output: outputFlag,
  },
  examples: ["dashboard up", "dashboard up web", "dashboard up --foreground"],
  needs: ["write", "run", "net"],
  async run({ args: { names }, flags }, { runtime }) {
    if (flags.foreground) {
      const { upInForeground } = await import("../processes/foreground.ts");
      return await upInForeground(runtime, names);
    }
    const { up } = await import("../processes/up.ts");
    await up(runtime, names, flags);
  },
});
