import { readUserObject } from "../../runtime/config/user-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { isFile, listFolder } from "../../runtime/files/read.ts";
import { remove } from "../../runtime/files/store.ts";
import { saveKeepingVersion } from "../../runtime/files/versions.ts";
import { guardSecrets, ignoreFolderInGit } from "../../runtime/git/private-files.ts";
import { toJson } from "../../runtime/json.ts";
import { configFolders, deepestOf, writableConfigPath } from "../../runtime/layers/locations.ts";
import { dirname, join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { pbkdf2Hex, randomHex, sameSecret, sha256Hex } from "./secrets.ts";

export const USER_ROLES = ["helper", "viewer"] as const;
export type UserRole = (typeof USER_ROLES)[number];

export interface User {
  username: string;
  role: UserRole;
  salt: string;
  /** Absent from the oldest records, which hold a salted SHA-256. */
  password_scheme?: string;
  iterations?: number;
  password_hash: string;
  updated_at?: string;
  /** False for a one-visit account, which logging out deletes. */
  keep: boolean;
}

const USERNAME = /^[A-Za-z0-9_.-]{1,64}$/;
const MIN_PASSWORD_LENGTH = 8;
const SCHEME = "pbkdf2-hmac-sha256";
const ITERATIONS = 210_000;

function userFolders(runtime: Runtime): string[] {
  return configFolders(runtime).map((folder) => join(folder, "auth", "users"));
}

function recordFiles(runtime: Runtime, name: string): string[] {
  if (!USERNAME.test(name)) return [];
  return userFolders(runtime).map((folder) => join(folder, `${name}.json`));
}

function readRecord(file: string): Record<string, unknown> {
  try {
    return readUserObject(file);
  } catch {
    // A damaged record lets nobody in, and must not shut the others out.
    return {};
  }
}

export function findUser(runtime: Runtime, name: string): User | null {
  const file = deepestOf(recordFiles(runtime, name), isFile);
  const record = file ? readRecord(file) : {};
  const { salt, password_hash } = record;
  if (typeof salt !== "string" || typeof password_hash !== "string") return null;
  // A role that we do not know gets the fewest rights.
  const role = (record.role ?? "helper") === "helper" ? "helper" : "viewer";
  return { ...record, username: name, role, salt, password_hash, keep: record.keep !== false };
}

export function listUsers(runtime: Runtime): User[] {
  const files = userFolders(runtime).flatMap(listFolder).filter((name) => name.endsWith(".json"));
  const names = new Set(files.map((file) => file.replace(/\.json$/, "")));
  return [...names].sort().flatMap((name) => findUser(runtime, name) ?? []);
}

export function checkUsername(name: string): void {
  if (USERNAME.test(name)) return;
  const rule = "Use up to 64 letters, digits, dots, dashes and underscores.";
  throw new UserError(`"${name}" is not a valid user name.`, rule);
}

export function writableUserFile(runtime: Runtime, name: string): string {
  return writableConfigPath(runtime, "auth", "users", `${name}.json`);
}

/** Creates a user, or replaces one, which ends their sessions. */
export async function addUser(
  runtime: Runtime,
  name: string,
  password: string,
  role: UserRole,
  { keep = true } = {},
) {
  checkUsername(name);
  if ([...password].length < MIN_PASSWORD_LENGTH) {
    const nextStep = `Use ${MIN_PASSWORD_LENGTH} characters or more.`;
    throw new UserError("That password is too short.", nextStep);
  }
  const salt = randomHex(32);
  const user: User = {
    username: name,
    role,
    salt,
    password_scheme: SCHEME,
    iterations: ITERATIONS,
    password_hash: await pbkdf2Hex(password, salt, ITERATIONS),
    updated_at: new Date().toISOString().replace(/\.\d+/, ""),
    keep,
  };
  const file = writableUserFile(runtime, name);
  ignoreFolderInGit(dirname(file));
  guardSecrets(file, [user.password_hash]);
  saveKeepingVersion(runtime, file, `${toJson(user)}\n`);
  return user;
}

/** Removes the record from every layer: an inherited copy would still let them in. */
export function removeUser(runtime: Runtime, name: string): boolean {
  return recordFiles(runtime, name).filter(remove).length > 0;
}

/** The user, if the password is theirs. */
export async function authenticate(runtime: Runtime, name: string, password: string) {
  const user = findUser(runtime, name);
  // Always derived, so that the time taken does not tell which names exist.
  const iterations = Number(user?.iterations) || ITERATIONS;
  const derived = await pbkdf2Hex(password, user?.salt ?? "no such user", iterations);
  if (!user) return null;
  const hash = user.password_scheme ? derived : sha256Hex(`${user.salt}:${name}:${password}`);
  return sameSecret(hash, user.password_hash) ? user : null;
}
