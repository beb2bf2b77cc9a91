// A session is a file in the state folder, named by a hash so that a listing reveals no cookie.
import { listFolder } from "../../runtime/files/read.ts";
import { readStoredJson, remove, writeJson } from "../../runtime/files/store.ts";
import { isObject } from "../../runtime/json.ts";
import { join } from "../../runtime/path.ts";
import { stateFolders, writableStateFolder } from "../../runtime/state/folders.ts";
import { epochSeconds } from "../../runtime/time.ts";
import type { Runtime } from "../../runtime/types.ts";
import { randomHex, sha256Hex } from "./secrets.ts";
import { findUser, type User } from "./users.ts";

export const SESSION_SECONDS = 12 * 60 * 60;

function sessionFolder(runtime: Runtime): string {
  return join(stateFolders(runtime).at(-1)!, "sessions");
}

function sessionFile(runtime: Runtime, id: string): string {
  return join(sessionFolder(runtime), `${sha256Hex(id)}.json`);
}

function readLiveSession(file: string) {
  const session = readStoredJson(file);
  return isObject(session) && Number(session.expires_at) > epochSeconds() ? session : null;
}

/** Returns the id for the cookie. */
export function startSession(runtime: Runtime, user: User, address: string): string {
  const id = randomHex(32);
  const expires_at = epochSeconds() + SESSION_SECONDS;
  const session = { username: user.username, salt: user.salt, address, expires_at };
  writableStateFolder(runtime);
  writeJson(sessionFile(runtime, id), session, { volatile: true });
  return id;
}

/** The session's user, as long as their record is the one that they logged in with. */
export function userOfSession(runtime: Runtime, id: string, address: string): User | null {
  const session = readLiveSession(sessionFile(runtime, id));
  if (session?.address !== address) return null;
  const user = findUser(runtime, String(session.username));
  return user?.salt === session.salt ? user : null;
}

export function endSession(runtime: Runtime, id: string): void {
  remove(sessionFile(runtime, id));
}

/** Returns the paths of the sessions that have expired. */
export function dropExpiredSessions(runtime: Runtime, { dryRun = false } = {}): string[] {
  const folder = sessionFolder(runtime);
  const expired = listFolder(folder)
    .filter((name) => name.endsWith(".json"))
    .map((name) => join(folder, name))
    .filter((file) => !readLiveSession(file));
  if (!dryRun) expired.forEach(remove);
  return expired;
}
