// Puts together the code that a shell loads: a few settings, then the scripts of this folder.
import { FULL_SWITCHES } from "../../core/prompt/full.ts";
import { PROMPT_SWITCHES, PROMPT_VARIABLES, WATCHED_VARIABLES } from "../../core/prompt/inputs.ts";
import { UserError } from "../../runtime/errors.ts";
import { buildId, readAsset } from "../../runtime/executable/assets.ts";
import { CHECKOUT_LINK_NAME } from "../../runtime/state/checkouts.ts";
import type { Runtime } from "../../runtime/types.ts";
import { fullSettings } from "./full-settings.ts";
import { FACTS_FILE_NAME } from "./stored-facts.ts";
import { DEFAULT_GIT_WAIT_MS, type Style, styleWords } from "./style.ts";
import { type DrawingShell, isDrawingShell, quoteForPowerShell, settingLines } from "./syntax.ts";

export interface Settings {
  /** A path that runs `dashboard`. */
  executable: string;
  /** Where a new shell looks for facts. */
  checkouts: string;
  /** Null leaves the user's prompt alone. */
  style: Style | null;
  /** Exports the variables of each folder. */
  env?: boolean;
}

interface Code {
  settings: string[];
  scripts: string[];
}

export const SHELL_NAMES = ["bash", "zsh", "sh", "fish", "ps", "powershell", "pwsh"];

/** How long a shell goes by tmux's last answer about the session's ticket. */
const TMUX_ANSWER_SECONDS = 3;
/** How long it gives `ps1` to renew facts in the background before it starts another. */
const RENEW_SECONDS = 5;

function likeBash(shell: "bash" | "zsh") {
  return {
    always: ["programs.bash", "navigate.sh", `complete.${shell}`, "call.sh", `base.${shell}`],
    prompt: ["place.bash", "facts.bash", "draw.bash", `prompt.${shell}`],
    full: ["full-git.bash", "full-line.bash", `full.${shell}`],
    env: ["env-hook.bash", `env.${shell}`],
  };
}

const SCRIPTS = {
  bash: likeBash("bash"),
  zsh: likeBash("zsh"),
  fish: {
    always: ["base.fish", "toolbox.fish"],
    prompt: ["facts.fish", "prompt.fish"],
    full: ["full-git.fish", "full-line.fish"],
    env: ["env.fish"],
  },
};

/** The arguments of dashboard that print this code. */
export function shellWords(shell: string, { style, env }: Settings): string[] {
  return ["shell", shell, ...style ? styleWords(style) : ["--no-prompt"], ...env ? ["--env"] : []];
}

function drawingCode(shell: DrawingShell, settings: Settings): Code {
  const { executable, checkouts, style, env } = settings;
  const scripts = SCRIPTS[shell];
  const names = WATCHED_VARIABLES.join("|").toLowerCase();
  const ofPrompt = style && {
    build: buildId(),
    load: shellWords(shell, settings),
    ps1: ["ps1", ...styleWords(style), "--prepare", "--shell", shell],
    variables: PROMPT_VARIABLES,
    switches: [...PROMPT_SWITCHES, ...style.full ? FULL_SWITCHES : []],
    env_pattern: `(^|[^[:alnum:]_])(${names})[[:space:]]*=`,
    checkouts,
    link_name: CHECKOUT_LINK_NAME,
    facts_name: FACTS_FILE_NAME,
    renew_seconds: RENEW_SECONDS,
    tmux_seconds: TMUX_ANSWER_SECONDS,
    full: style.full ? "1" : "",
    ...style.full && fullSettings(style["git-wait"] ?? DEFAULT_GIT_WAIT_MS),
  };
  return {
    settings: settingLines(shell, { bin: executable, shell, ...ofPrompt }),
    scripts: [
      ...scripts.always,
      ...style ? scripts.prompt : [],
      ...style?.full ? scripts.full : [],
      ...env ? scripts.env : [],
    ],
  };
}

function shCode({ executable, style }: Settings): Code {
  return {
    settings: settingLines("sh", { bin: executable, ps1_flags: styleWords(style ?? {}).join(" ") }),
    scripts: ["navigate.sh", ...style ? ["call.sh", "prompt.sh"] : []],
  };
}

function powerShellCode({ executable, style }: Settings): Code {
  const flags = styleWords(style ?? {}).map(quoteForPowerShell);
  return {
    settings: [
      `$global:DashboardBin = ${quoteForPowerShell(executable)}`,
      `$global:DashboardPs1Flags = @(${flags.join(", ")})`,
    ],
    scripts: ["toolbox.ps1", ...style ? ["prompt.ps1"] : []],
  };
}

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

/** Fails for a shell that we have no code for, or not with these settings. */
export function checkShell(shell: string, { env }: Pick<Settings, "env">): void {
  if (!SHELL_NAMES.includes(shell)) {
    const nextStep = `Name one of ${SHELL_NAMES.join(", ")}, as in: dashboard shell bash`;
    throw new UserError(`There is no code for the shell "${shell}".`, nextStep);
  }
  if (env && !isDrawingShell(shell)) {
    const nextStep =
      "Use bash, zsh or fish, or run one command with: dashboard env exec -- COMMAND";
    throw new UserError(`There is no --env for the shell "${shell}".`, nextStep);
  }
}

function codeFor(shell: string, settings: Settings): Code {
  if (isDrawingShell(shell)) return drawingCode(shell, settings);
  return shell === "sh" ? shCode(settings) : powerShellCode(settings);
}

/** For a shell that `checkShell` has passed. A `guard` runs after the first script. */
export function bootstrap(shell: string, settings: Settings, guard = ""): string {
  const code = codeFor(shell, settings);
  const [first, ...rest] = code.scripts.map((it) => withoutComments(readAsset(`cli/shell/${it}`)));
  // The first prompt would show any other status as a failure.
  const end = isDrawingShell(shell) ? "true" : "";
  return [code.settings.join("\n"), first, guard, ...rest, end].filter(Boolean).join("\n\n");
}
