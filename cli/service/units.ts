// Files that have the system start the service at login.
import { readAsset } from "../../runtime/executable/assets.ts";
import { CERTIFICATE_VARIABLES } from "../../runtime/executable/certificates.ts";
import { entryPoint } from "../../runtime/executable/self.ts";
import type { Runtime } from "../../runtime/types.ts";
import type { WebFlags } from "../daemon/web-settings.ts";

export type Manager = "systemd" | "launchd";

/** A service manager has none of the shell's variables, and these decide what is found where. */
const CARRIED = /^(PATH|SHELL|LANG|TZ|TMPDIR|USER|XDG_(CACHE|STATE)_HOME)$/;
const PROXY = /^(https?|all|no)_proxy$/i;
const OUR_FOLDERS = /^DEVELOPER_DASHBOARD_(STATE_ROOT|CONFIGS|BOOKMARKS|CHECKERS)$/;

function isCarried(name: string): boolean {
  return CERTIFICATE_VARIABLES.includes(name) ||
    [CARRIED, PROXY, OUR_FOLDERS].some((names) => names.test(name));
}

interface Unit {
  argv: string[];
  folder: string;
  variables: [string, string][];
}

function forSystemd({ argv, folder, variables }: Unit) {
  const escape = (text: string) => text.replaceAll("%", "%%");
  const quote = (text: string) => JSON.stringify(escape(text));
  // Variables are expanded in the arguments, but not in the program's path.
  const words = argv.map((word, index) => index === 0 ? word : word.split("$").join("$$"));
  return {
    COMMAND: words.map(quote).join(" "),
    FOLDER: escape(folder).replaceAll("\n", " "),
    ENVIRONMENT: variables.map((pair) => `Environment=${quote(pair.join("="))}`).join("\n"),
  };
}

function forLaunchd({ argv, folder, variables }: Unit) {
  const escape = (text: string) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const line = (tag: string, text: string) => `    <${tag}>${escape(text)}</${tag}>`;
  const pairs = variables.flatMap(([key, value]) => [line("key", key), line("string", value)]);
  return {
    COMMAND: argv.map((word) => line("string", word)).join("\n"),
    FOLDER: escape(folder),
    ENVIRONMENT: pairs.join("\n"),
  };
}

const MANAGERS = {
  systemd: {
    template: "cli/service/systemd.service",
    fill: forSystemd,
    advice: "Save this as ~/.config/systemd/user/dashboard.service, then run:\n" +
      "  dashboard stop; systemctl --user enable --now dashboard",
  },
  launchd: {
    template: "cli/service/launchd.plist",
    fill: forLaunchd,
    advice: "Save this as ~/Library/LaunchAgents/local.developer-dashboard.plist, then run:\n" +
      "  dashboard stop; launchctl load ~/Library/LaunchAgents/local.developer-dashboard.plist",
  },
};

function flagWords(flags: WebFlags): string[] {
  return Object.entries(flags).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? [`--${name}`] : [`--${name}`, String(value)];
  });
}

/** The unit serves from the current folder with `flags`; other settings come from the config. */
export function unitFor(manager: Manager, runtime: Runtime, flags: WebFlags) {
  const { template, fill, advice } = MANAGERS[manager];
  const values: Record<string, string> = fill({
    argv: [entryPoint(), "serve", "--foreground", ...flagWords(flags)],
    folder: runtime.cwd,
    variables: Object.entries(runtime.callerEnv)
      .filter(([key]) => isCarried(key))
      .sort(),
  });
  const text = readAsset(template).replace(/@([A-Z]+)@/g, (_, key) => values[key]);
  const hasPassword = Object.entries(runtime.callerEnv)
    .some(([name, value]) => PROXY.test(name) && value.includes("@"));
  const caution = hasPassword ? "\nIt holds your proxy's password, so run chmod 600 on it." : "";
  return { text, advice: advice + caution };
}
