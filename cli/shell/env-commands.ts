// The actions of `dashboard env` that serve `dashboard shell --env`. They are passive: they must
// neither run what they are about to judge nor be stopped by it.
import { command } from "../frame/command.ts";
import { printLine } from "../frame/output.ts";
import { DRAWING_SHELLS } from "./syntax.ts";

const args = {
  file: { help: "An env file; by default all that apply here", optional: true, many: true },
} as const;

const allow = command({
  summary: "Let your shell export the env files that apply here, as they are now",
  description: "This is for dashboard shell --env. A file that changes must be allowed again.",
  args,
  examples: ["dashboard env allow", "dashboard env allow .env"],
  needs: ["write"],
  passive: true,
  async run({ args }, { runtime }) {
    (await import("./env-approval.ts")).allowEnvFiles(runtime, args.file);
  },
});

const deny = command({
  summary: "Stop your shell from exporting the env files that apply here",
  args,
  examples: ["dashboard env deny", "dashboard env deny .env"],
  needs: ["write"],
  passive: true,
  async run({ args }, { runtime }) {
    (await import("./env-approval.ts")).denyEnvFiles(runtime, args.file);
  },
});

const exportCommand = command({
  summary: "Print the code that updates a shell's variables, for dashboard shell --env",
  args: { shell: { help: "The shell", choices: DRAWING_SHELLS } },
  examples: ["dashboard env export bash"],
  needs: ["run"],
  passive: true,
  // The shell runs whatever is printed.
  quietHooks: true,
  async run({ args }, { runtime }) {
    const { shellChanges } = await import("../../core/shell-env/changes.ts");
    const { exportCode } = await import("./env-code.ts");
    printLine(exportCode(runtime, args.shell, await shellChanges(runtime)));
  },
});

export const SHELL_ENV_COMMANDS = { allow, deny, export: exportCommand };
