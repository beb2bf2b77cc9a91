import { entryPoint } from "../../runtime/executable/self.ts";
import { command } from "../frame/command.ts";
import { printLine } from "../frame/output.ts";
import { bootstrap, SHELL_NAMES, usersShell } from "../shell/bootstrap.ts";
import { STYLE_FLAGS } from "../shell/style.ts";

export default command({
  summary: "Print the code that gives a shell the prompt, cdr, d2 and completion",
  description: "Load it from your shell's start-up file, as the examples do.",
  args: { shell: { help: "The shell; $SHELL by default", optional: true, choices: SHELL_NAMES } },
  flags: {
    "no-prompt": { help: "Keep your own prompt" },
    mode: { help: "How indicators are shown", value: "MODE", choices: ["compact", "extended"] },
    ...STYLE_FLAGS,
  },
  examples: [
    'eval "$(dashboard shell bash)"',
    'eval "$(dashboard shell zsh --color)"',
    "dashboard shell fish --no-prompt | source",
    "dashboard shell ps | Out-String | Invoke-Expression",
  ],
  // A new terminal must come up whole, even in a project with a bad env file.
  survivesBadEnv: true,
  run({ args, flags }, { runtime }) {
    const promptFlags = [
      ...flags.mode ? ["--mode", flags.mode] : [],
      ...flags.color ? ["--color"] : [],
      ...flags["max-age"] === undefined ? [] : ["--max-age", String(flags["max-age"])],
      ...flags["no-indicators"] ? ["--no-indicators"] : [],
    ];
    printLine(bootstrap(args.shell ?? usersShell(runtime), {
      executable: entryPoint(),
      promptFlags: flags["no-prompt"] ? null : promptFlags,
    }));
  },
});
