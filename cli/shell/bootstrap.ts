// Puts together the code that a shell loads: a few settings, then the scripts of this folder.
import { PROMPT_VARIABLES } from "../../core/prompt/inputs.ts";
import { UserError } from "../../runtime/errors.ts";
import { readAsset } from "../../runtime/executable/assets.ts";
import { ownValue } from "../../runtime/json.ts";
import { quoteForSh } from "../../runtime/programs/shell.ts";
import type { Runtime } from "../../runtime/types.ts";

export interface Settings {
  /** A path that runs `dashboard`. */
  executable: string;
  /** Plain words for `ps1`; null leaves the user's prompt alone. */
  promptFlags: string[] | null;
}

interface Dialect {
  settings(executable: string, promptFlags: string[]): string[];
  toolbox: string[];
  prompt: string[];
}

const quoteForFish = (text: string) => `'${text.replace(/['\\]/g, "\\$&")}'`;
/** PowerShell takes the typographic single quotes for quotes too. */
const quoteForPowerShell = (text: string) => `'${text.replace(/['\u2018-\u201b]/g, "$&$&")}'`;

function withOwnDrawing(shell: "bash" | "zsh"): Dialect {
  return {
    settings: (executable, flags) => [
      `_dashboard_bin=${quoteForSh(executable)}`,
      `_dashboard_ps1=(ps1 ${flags.join(" ")})`,
      `_dashboard_variables=(${PROMPT_VARIABLES.join(" ")})`,
    ],
    toolbox: ["navigate.sh", `complete.${shell}`],
    prompt: ["place.bash", "facts.bash", "draw.bash", `prompt.${shell}`],
  };
}

const POWERSHELL: Dialect = {
  settings: (executable, flags) => [
    `$global:DashboardBin = ${quoteForPowerShell(executable)}`,
    `$global:DashboardPs1Flags = @(${flags.map(quoteForPowerShell).join(", ")})`,
  ],
  toolbox: ["toolbox.ps1"],
  prompt: ["prompt.ps1"],
};

const SH: Dialect = {
  settings: (executable, flags) => [
    `_dashboard_bin=${quoteForSh(executable)}`,
    `_dashboard_ps1_flags=${quoteForSh(flags.join(" "))}`,
  ],
  toolbox: ["navigate.sh"],
  prompt: ["prompt.sh"],
};

const DIALECTS: Record<string, Dialect> = {
  bash: withOwnDrawing("bash"),
  zsh: withOwnDrawing("zsh"),
  sh: SH,
  fish: {
    settings: (executable, flags) => [
      `set -g _dashboard_bin ${quoteForFish(executable)}`,
      `set -g _dashboard_ps1_flags ${flags.join(" ")}`,
    ],
    toolbox: ["toolbox.fish"],
    prompt: ["prompt.fish"],
  },
  ps: POWERSHELL,
  powershell: POWERSHELL,
  pwsh: POWERSHELL,
};

export const SHELL_NAMES = Object.keys(DIALECTS);

/** The shell that `$SHELL` names. Windows has no such variable, but for Git Bash and the like. */
export function usersShell({ os, env }: Pick<Runtime, "os" | "env">): string {
  if (!env.SHELL) return os === "windows" ? "ps" : "sh";
  const name = env.SHELL.split(/[\\/]/).at(-1)!.replace(/\.exe$/i, "");
  return ["dash", "ash", "ksh", "mksh"].includes(name) ? "sh" : name;
}

/** An interactive zsh takes `#` for a command, so comments stay behind. */
function withoutComments(script: string): string {
  return script.replace(/^ *#.*\n/gm, "").trim();
}

export function bootstrap(shell: string, { executable, promptFlags }: Settings): string {
  const dialect = ownValue(DIALECTS, shell);
  if (!dialect) {
    const nextStep = `Name one of ${SHELL_NAMES.join(", ")}, as in: dashboard shell bash`;
    throw new UserError(`There is no code for the shell "${shell}".`, nextStep);
  }
  const scripts = [...dialect.toolbox, ...promptFlags ? dialect.prompt : []]
    .map((name) => withoutComments(readAsset(`cli/shell/${name}`)));
  return [dialect.settings(executable, promptFlags ?? []).join("\n"), ...scripts].join("\n\n");
}
