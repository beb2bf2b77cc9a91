import { attempt } from "../../runtime/errors.ts";
import { entryPoint } from "../../runtime/executable/self.ts";
import { checkoutLinksFolder } from "../../runtime/state/checkouts.ts";
import { command } from "../frame/command.ts";
import { printLine } from "../frame/output.ts";
import { usageError } from "../frame/parse.ts";
import { bootstrap, checkShell, SHELL_NAMES, usersShell } from "../shell/bootstrap.ts";
import { storeScript } from "../shell/stored-script.ts";
import { STYLE_FLAGS } from "../shell/style.ts";

export default command({
  summary: "Print the code that gives a shell the prompt, cdr, d2 and completion",
  description:
    "Load it from your shell's start-up file. --install adds a line that does so from a stored copy.",
  args: { shell: { help: "The shell; $SHELL by default", optional: true, choices: SHELL_NAMES } },
  flags: {
    install: { help: "Add the line, with the other flags, to the shell's start-up file" },
    uninstall: { help: "Remove that line" },
    env: { help: "Export the variables of each folder's env files, once they are allowed" },
    "no-prompt": { help: "Keep your own prompt" },
    mode: { help: "How indicators are shown", value: "MODE", choices: ["compact", "extended"] },
    ...STYLE_FLAGS,
  },
  examples: [
    "dashboard shell --install --full --env",
    'eval "$(dashboard shell bash)"',
    'eval "$(dashboard shell zsh --full)"',
    "dashboard shell fish --no-prompt | source",
    "dashboard shell ps | Out-String | Invoke-Expression",
  ],
  needs: ["run"],
  // A new terminal must come up whole and run nothing of its folder's, whatever that holds.
  passive: true,
  async run({ args, flags }, { runtime }) {
    if (flags.install && flags.uninstall) {
      throw usageError(["shell"], "Give either --install or --uninstall.");
    }
    const shell = args.shell ?? usersShell({ os: runtime.os, env: runtime.callerEnv });
    const style = flags["no-prompt"] ? null : flags;
    const checkouts = checkoutLinksFolder(runtime);
    const settings = { executable: entryPoint(), checkouts, style, env: flags.env };
    checkShell(shell, settings);
    // Without the copy, a new shell is only slower.
    if (!flags.uninstall) attempt(() => storeScript(runtime, shell, settings));
    if (flags.install || flags.uninstall) {
      const { install, uninstall } = await import("../shell/install.ts");
      return flags.install ? install(runtime, shell, settings) : uninstall(runtime, shell);
    }
    printLine(bootstrap(shell, settings));
  },
});
