// A copy of the shell's code in the state folder, which spares a new shell the start of dashboard.
// The copy fails once the executable has changed. The start-up line then runs `dashboard shell`,
// which stores it anew.
import { timeProof } from "../../core/prompt/facts.ts";
import { IS_BUNDLED } from "../../runtime/executable/assets.ts";
import { readOwnTextOrNull, realPath } from "../../runtime/files/read.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { userStateFolder } from "../../runtime/layers/home.ts";
import { isInside, join, relative } from "../../runtime/path.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { checkPrivate, ensureStateRoot } from "../../runtime/state/roots.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import { bootstrap, type Settings, shellWords } from "./bootstrap.ts";
import { commandLine, isDrawingShell, quoteFor } from "./syntax.ts";

const NAME_ON_PATH = "dashboard";

function commandName({ callerEnv }: Runtime, { executable }: Settings): string {
  const onPath = findProgram(NAME_ON_PATH, callerEnv);
  return onPath && realPath(onPath) === realPath(executable) ? NAME_ON_PATH : executable;
}

/** Each start-up line has a file of its own, such as `shell/bash--full`. */
function scriptFile(runtime: Runtime, shell: string, settings: Settings): string {
  const name = commandName(runtime, settings);
  const place = name === NAME_ON_PATH ? "" : `.${md5Hex(name).slice(0, 8)}`;
  const words = shellWords(shell, settings).slice(1).join("");
  return join(userStateFolder(runtime.callerEnv), "shell", words + place);
}

/** The line for a shell's start-up file. */
export function startUpLine(runtime: Runtime, shell: string, settings: Settings): string {
  const call = commandLine(shell, [commandName(runtime, settings), ...shellWords(shell, settings)]);
  const [load, source] = shell === "fish"
    ? [`${call} | source`, "source"]
    : [`eval "$(${call})"`, "."];
  if (!isDrawingShell(shell)) return load;
  const file = scriptFile(runtime, shell, settings);
  const word = isInside(runtime.home, file)
    ? `~/${quoteFor(shell, relative(runtime.home, file))}`
    : quoteFor(shell, file);
  return `test -O ${word} && ${source} ${word} || ${load}`;
}

export function storeScript(runtime: Runtime, shell: string, settings: Settings): void {
  // Source changes with no change to the file that starts it.
  if (!IS_BUNDLED || !isDrawingShell(shell)) return;
  ensureStateRoot(runtime);
  checkPrivate(userStateFolder(runtime.callerEnv));
  const real = realPath(settings.executable);
  const proof = timeProof(runtime, real, shell);
  if (!proof) return;
  const check = ["_dashboard_is_build", commandName(runtime, settings), real, ...proof];
  const text = `${bootstrap(shell, settings, `${commandLine(shell, check)} || return 1`)}\n`;
  const file = scriptFile(runtime, shell, settings);
  if (readOwnTextOrNull(file) !== text) writeFile(file, text);
}
