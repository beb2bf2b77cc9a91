// The folders that belong to the user, whatever the current folder is.
import { UserError } from "../errors.ts";
import { realPath } from "../files/read.ts";
import { isAbsolute, join } from "../path.ts";
import type { Env } from "../types.ts";

export const LAYER_NAME = ".developer-dashboard";
export const REPOSITORY_CONFIG_NAME = `${LAYER_NAME}.json`;

export function homeFolder(env: Env): string {
  const home = env.HOME || env.USERPROFILE;
  if (home && isAbsolute(home)) return realPath(home);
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

/** Holds what must survive a reboot: results, history and kept versions of files. */
export function userStateFolder(env: Env): string {
  const chosen = env.XDG_STATE_HOME;
  const base = chosen && isAbsolute(chosen) ? chosen : join(homeFolder(env), ".local", "state");
  return join(base, "developer-dashboard");
}

export function tempFolder(env: Env): string {
  return env.TMPDIR || env.TEMP || env.TMP || "/tmp";
}

export function userName(env: Env): string {
  return env.USER || env.LOGNAME || env.USERNAME || "user";
}
