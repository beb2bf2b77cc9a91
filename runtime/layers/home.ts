// The folders that belong to the user, whatever the current folder is.
import { Cache } from "../cache.ts";
import { UserError } from "../errors.ts";
import { exists, readOwnTextOrNull, realPath } from "../files/read.ts";
import { isAbsolute, join } from "../path.ts";
import type { Env } from "../types.ts";

export const LAYER_NAME = ".developer-dashboard";
export const REPOSITORY_CONFIG_NAME = `${LAYER_NAME}.json`;

const homeFolders = new Cache<string>({ maxEntries: 16 });

export function homeFolder(env: Env): string {
  const home = env.HOME || env.USERPROFILE;
  if (home && isAbsolute(home)) return homeFolders.remember(home, () => realPath(home));
  throw new UserError("HOME is not set to an absolute path.", "Set it to your home folder.");
}

/** Where the layer of `folder` is, or would be. */
export function layerIn(folder: string): string {
  return join(folder, LAYER_NAME);
}

/** Holds what can be made again: the unpacked executable and answers worth remembering. */
export function userCacheFolder(env: Env): string {
  const chosen = env.XDG_CACHE_HOME;
  const base = chosen && isAbsolute(chosen) ? chosen : join(homeFolder(env), ".cache");
  return join(base, "developer-dashboard");
}

/** In the state folder once this release has written there. */
export const STATE_FORMAT_FILE = "format";

/** The usual place for state, and the one that this caller's variables would choose. */
export function possibleStateFolders(env: Env): [usual: string, chosen: string] {
  const usual = join(homeFolder(env), ".local", "state");
  const chosen = env.XDG_STATE_HOME && isAbsolute(env.XDG_STATE_HOME) ? env.XDG_STATE_HOME : usual;
  return [join(usual, "developer-dashboard"), join(chosen, "developer-dashboard")];
}

/** Names the state folder, where that is not the usual one. */
export function statePointerFile(env: Env): string {
  return join(layerIn(homeFolder(env)), "state-folder");
}

const stateFolders = new Cache<string>({ maxEntries: 16 });

/**
 * Holds results, logs, kept versions and what the service needs. `XDG_STATE_HOME` chooses it only
 * once, since cron, an agent and a terminal must all find the same.
 */
export function userStateFolder(env: Env): string {
  return stateFolders.remember(`${env.HOME || env.USERPROFILE}\0${env.XDG_STATE_HOME}`, () => {
    const remembered = readOwnTextOrNull(statePointerFile(env))?.trim();
    if (remembered && isAbsolute(remembered)) return remembered;
    const [usual, chosen] = possibleStateFolders(env);
    return chosen === usual || exists(join(usual, STATE_FORMAT_FILE)) ? usual : chosen;
  });
}

export function tempFolder(env: Env): string {
  return env.TMPDIR || env.TEMP || env.TMP || "/tmp";
}

export function userName(env: Env): string {
  return env.USER || env.LOGNAME || env.USERNAME || "user";
}
