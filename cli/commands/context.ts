import { command } from "../frame/command.ts";
import { write } from "../frame/output.ts";

export default command({
  summary: "Sum up this folder for a coding agent, with no secrets",
  description:
    `It shows the project, processes, ports, collectors, the names of variables, warnings, pages
and commands, in under 4 KB. It runs no collector and no probe, and needs no service.`,
  flags: {
    output: {
      help: "How to print it",
      value: "FORMAT",
      choices: ["markdown", "json"],
      aliases: ["-o"],
    },
    all: { help: "Leave nothing out, however long it gets" },
  },
  examples: ["dashboard context", "dashboard context -o json --all"],
  needs: ["run"],
  survivesBadEnv: true,
  reportsSetup: true,
  quietHooks: true,
  async run({ flags }, { runtime }) {
    const { renderContext } = await import("../../core/context/mod.ts");
    const { usersCommandNames } = await import("../frame/users-commands.ts");
    write(
      await renderContext(runtime, usersCommandNames(runtime), {
        json: flags.output === "json",
        all: flags.all,
      }),
    );
  },
});
