// What `dashboard open` can open, and the service that shows it.
import { listLinks } from "../../core/links/mod.ts";
import { listPages } from "../../core/pages/store.ts";
import { projectUrl } from "../../core/projects/addresses.ts";
import { findProjects, projectNamed, projectOf } from "../../core/projects/find.ts";
import { loadConfig } from "../../runtime/config/load.ts";
import { within } from "../../runtime/deadline.ts";
import { attempt, UserError } from "../../runtime/errors.ts";
import { isFolder, realPath } from "../../runtime/files/read.ts";
import { isHomeRuntime, userPath } from "../../runtime/layers/locations.ts";
import { loadRuntime } from "../../runtime/load.ts";
import { findProgram } from "../../runtime/programs/find.ts";
import { spawnProgram } from "../../runtime/programs/spawn.ts";
import { stateFolders } from "../../runtime/state/folders.ts";
import { didYouMean } from "../../runtime/text/suggest.ts";
import type { Runtime } from "../../runtime/types.ts";
import { callAt, socketLink, withControlLock } from "../daemon/client.ts";
import { chooseSettings, webAddress } from "../daemon/web-settings.ts";

const OVERVIEW = "/system/overview";

export function openableNames(runtime: Runtime): string[] {
  const config = loadConfig(runtime);
  const named = [...findProjects(runtime, config), ...listLinks(config)];
  return [...listPages(runtime, config).map(({ id }) => id), ...named.map(({ name }) => name)];
}

function projectPath(runtime: Runtime, name: string): string | undefined {
  const projects = findProjects(runtime);
  const folder = realPath(userPath(runtime, name));
  const isPath = /^[.~]|[\\/]/.test(name) && isFolder(folder);
  return (projectNamed(projects, name) ?? (isPath ? projectOf(projects, folder) : null))?.path;
}

/** A whole address, or a path on our service. */
export function findTarget(runtime: Runtime, name?: string): string {
  if (name === undefined) return OVERVIEW;
  const config = loadConfig(runtime);
  const page = listPages(runtime, config).find(({ id }) => id === name);
  if (page) return page.url;
  const project = projectPath(runtime, name);
  if (project) return projectUrl(project);
  const link = listLinks(config).find((it) => it.name.toLowerCase() === name.toLowerCase());
  if (link) return link.url;
  if (name === "overview") return OVERVIEW;
  throw new UserError(
    `There is no page, project or link "${name}".`,
    didYouMean(name, openableNames(runtime)) ?? "See them all with: dashboard open",
  );
}

/** The home's, unless the page is one that only this project's layers have. */
async function runtimeToServe(runtime: Runtime, target: string): Promise<Runtime> {
  const home = await loadRuntime({ cwd: runtime.home, callerEnv: runtime.callerEnv });
  const hasPage = (place: Runtime) => listPages(place).some(({ url }) => url === target);
  return !isHomeRuntime(runtime) && hasPage(runtime) && !hasPage(home) ? runtime : home;
}

/** The address of a service that can show `target`. One is started on loopback if none listens. */
export async function ensureService(runtime: Runtime, target: string, port?: number) {
  const place = await runtimeToServe(runtime, target);
  // A project's own service shows all that the home's does.
  for (const folder of stateFolders(runtime).slice(place === runtime ? -1 : 0).toReversed()) {
    const running = (await callAt(folder, "state", {}))?.web;
    if (running) return webAddress(running);
  }
  return await withControlLock(place, async () => {
    const running = (await socketLink.call(place, "state", {}))?.web;
    if (running) return webAddress(running);
    // The settings are not saved: what `serve` does next time stays as it was.
    const web = chooseSettings(loadConfig(place), { host: "127.0.0.1", port });
    const response = await socketLink.callOrStart(place, "start", {
      runtime: place,
      web,
      collectors: true,
    });
    return webAddress(response.web!);
  });
}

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
