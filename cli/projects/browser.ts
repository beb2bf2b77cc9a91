import { within } from "../../runtime/deadline.ts";
import { attempt } from "../../runtime/errors.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import type { Runtime } from "../../runtime/types.ts";

/** A program that is still running after this is the browser itself. */
const LAUNCH_TIMEOUT_MS = 1000;

function browserArgv({ os, callerEnv: env }: Runtime, url: string): string[] | null {
  if (env.BROWSER) {
    const words = env.BROWSER.includes("%s") || /\s-/.test(env.BROWSER)
      ? env.BROWSER.trim().split(/\s+/)
      : [env.BROWSER];
    return words.includes("%s") ? words.map((word) => word === "%s" ? url : word) : [...words, url];
  }
  if (os === "windows") return ["rundll32", "url.dll,FileProtocolHandler", url];
  if (os === "darwin") return env.SSH_CONNECTION ? null : ["open", url];
  // With no display, xdg-open would start a text browser in this terminal.
  const hasDisplay = env.DISPLAY || env.WAYLAND_DISPLAY;
  const opener = findProgram("wslview", env) ?? (hasDisplay ? findProgram("xdg-open", env) : null);
  return opener ? [opener, url] : null;
}

/** Does nothing where there is no browser: the caller prints the address too. */
export async function openInBrowser(runtime: Runtime, url: string): Promise<void> {
  const argv = browserArgv(runtime, url);
  if (!argv) return;
  const wiring = { stdin: "null", stdout: "null", stderr: "null", detached: true } as const;
  const program = { argv, cwd: runtime.home, env: runtime.callerEnv };
  const child = attempt(() => spawnProgram(program, wiring));
  if (!child) return;
  child.ref();
  await within({ timeoutMs: LAUNCH_TIMEOUT_MS }, child.status);
  child.unref();
}
