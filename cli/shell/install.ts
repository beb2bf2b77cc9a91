// `shell --install` and `--uninstall`.
import { UserError } from "../../runtime/errors.ts";
import { isFile, readBytesOrNull, statOrNull } from "../../runtime/files/read.ts";
import { saveKeepingVersion } from "../../runtime/files/versions.ts";
import { collapseHome, expandHome, isAbsolute, join } from "../../runtime/path.ts";
import { decodeLatin1, encodeLatin1, readLossyText, toBytes } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { printable, printLines } from "../frame/output.ts";
import { reportReplaced } from "../frame/replaced.ts";
import type { Settings } from "./bootstrap.ts";
import { hasLine, mixedLineNumber, withLine } from "./start-up-text.ts";
import { startUpLine } from "./stored-script.ts";

/** A terminal on macOS starts a login shell, which reads ~/.bashrc only if its own file does. */
function bashFile({ os, home }: Runtime): string {
  const bashrc = join(home, ".bashrc");
  if (os !== "darwin") return bashrc;
  const candidates = [".bash_profile", ".bash_login", ".profile"].map((name) => join(home, name));
  const profile = candidates.find(isFile) ?? candidates[0];
  return /^[^#\n]*\.bashrc/m.test(readLossyText(profile) ?? "") ? bashrc : profile;
}

export function startUpFile(runtime: Runtime, shell: string): string {
  const { home, callerEnv } = runtime;
  const pathIn = (variable: string, usual: string) => {
    const path = expandHome(callerEnv[variable] ?? "", home);
    return isAbsolute(path) ? path : join(home, usual);
  };
  if (shell === "bash") return bashFile(runtime);
  if (shell === "zsh") return join(pathIn("ZDOTDIR", "."), ".zshrc");
  if (shell === "fish") return join(pathIn("XDG_CONFIG_HOME", ".config"), "fish", "config.fish");
  if (shell === "sh") return pathIn("ENV", ".profile");
  throw new UserError(
    "Only PowerShell knows where its start-up file is.",
    "Edit $PROFILE there. The line is: dashboard shell ps | Out-String | Invoke-Expression",
  );
}

/** As Latin-1, so that the file keeps its encoding whatever that is. */
function readStartUpFile(file: string): string {
  const text = decodeLatin1(readBytesOrNull(file) ?? new Uint8Array());
  const number = mixedLineNumber(text);
  if (number === null) return text;
  const cause = `Line ${number} of ${file} already loads dashboard, amid other code.`;
  throw new UserError(cause, "Nothing was changed. Edit or remove that line yourself.");
}

function save(runtime: Runtime, file: string, text: string) {
  const mode = statOrNull(file)?.mode;
  const version = saveKeepingVersion(runtime, file, encodeLatin1(text));
  if (mode) Deno.chmodSync(file, mode & 0o777);
  return version;
}

export function install(runtime: Runtime, shell: string, settings: Settings): void {
  const file = startUpFile(runtime, shell);
  const shown = printable(collapseHome(file, runtime.home));
  const line = startUpLine(runtime, shell, settings);
  const before = readStartUpFile(file);
  const after = withLine(before, decodeLatin1(toBytes(line)));
  if (after === before) return printLines([`${shown} already has: ${line}`]);
  const version = save(runtime, file, after);
  const done = hasLine(before) ? `Changed the line in ${shown} to` : `Added to ${shown}`;
  printLines([`${done}: ${line}`, "Open a new shell to use it."]);
  if (hasLine(before)) reportReplaced("The earlier line was replaced.", file, version);
}

export function uninstall(runtime: Runtime, shell: string): void {
  const file = startUpFile(runtime, shell);
  const shown = printable(collapseHome(file, runtime.home));
  const before = readStartUpFile(file);
  if (!hasLine(before)) return printLines([`${shown} does not load dashboard.`]);
  const version = save(runtime, file, withLine(before, null));
  printLines([`Removed the line from ${shown}. Shells that are open keep what they loaded.`]);
  reportReplaced("The earlier file is kept.", file, version);
}
