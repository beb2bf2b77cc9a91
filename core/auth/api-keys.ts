// `config/api.json`: keys that open single paths to programs on other machines.
import { editJsonFile } from "../../runtime/config/edit-json.ts";
import { readUserObject } from "../../runtime/config/user-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { guardSecrets } from "../../runtime/git/private-files.ts";
import { isObject, isOn, type JsonObject } from "../../runtime/json.ts";
import { configFolders, writableConfigPath } from "../../runtime/layers/locations.ts";
import { enabledSkills, inEveryCopy } from "../../runtime/layers/skills.ts";
import { join } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { sameSecret, sha256Hex } from "./secrets.ts";

export interface ApiKey {
  /** The hex SHA-256 of the secret. */
  secret: string;
  /** The paths that it opens. */
  ajax: string[];
}

const METRICS_PATH = "/system/metrics";

export function writableKeyFile(runtime: Runtime): string {
  return writableConfigPath(runtime, "api.json");
}

/** A later file's entry replaces an earlier one whole, or hides it. Skills' files come last. */
export function apiKeys(runtime: Runtime): Map<string, ApiKey> {
  const files = [
    ...configFolders(runtime).map((folder) => join(folder, "api.json")),
    ...enabledSkills(runtime).flatMap((skill) => inEveryCopy(skill, "config", "api.json")),
  ];
  const keys = new Map<string, ApiKey>();
  for (const [name, entry] of files.flatMap((file) => Object.entries(readUserObject(file)))) {
    keys.delete(name);
    if (!isObject(entry) || isOn(entry.disabled) || typeof entry.secret !== "string") continue;
    const ajax = Array.isArray(entry.ajax) ? entry.ajax.map(String) : [];
    keys.set(name, { secret: entry.secret, ajax });
  }
  return keys;
}

export function keyOpens(key: ApiKey | undefined, secret: string, path: string): boolean {
  const isRight = sameSecret(sha256Hex(secret), key?.secret.toLowerCase() ?? "");
  return isRight && key !== undefined && key.ajax.includes(path);
}

export function hashesIn(keys: JsonObject): string[] {
  return Object.values(keys).flatMap((key) =>
    isObject(key) && key.secret ? String(key.secret) : []
  );
}

/** Rewrites one key in the deepest layer, from what is visible now. Tells whether it changed. */
function changeKey(runtime: Runtime, name: string, change: (key?: ApiKey) => object | undefined) {
  const file = writableKeyFile(runtime);
  return editJsonFile(runtime, file, (keys) => {
    const visible = apiKeys(runtime).get(name);
    const changed = change(visible);
    if (JSON.stringify(changed) === JSON.stringify(visible)) return [];
    guardSecrets(file, hashesIn({ ...keys, [name]: changed }));
    return [[[name], changed]];
  });
}

export function addToKey(runtime: Runtime, name: string, routes: string[], secret?: string) {
  const stray = routes.find((route) => !route.startsWith("/ajax/") && route !== METRICS_PATH);
  if (stray !== undefined) {
    const nextStep = `Give a path that starts with /ajax/, or ${METRICS_PATH}.`;
    throw new UserError(`A key cannot open "${stray}".`, nextStep);
  }
  return changeKey(runtime, name, (key) => {
    const hash = secret ? sha256Hex(secret) : key?.secret;
    if (!hash) throw new UserError(`The new key "${name}" needs a secret.`, "Add --secret.");
    return { secret: hash, ajax: [...new Set([...key?.ajax ?? [], ...routes])] };
  });
}

/** With no routes the whole key goes: it is marked disabled, which also hides an inherited one. */
export function removeFromKey(runtime: Runtime, name: string, routes: string[]): boolean {
  return changeKey(runtime, name, (key) => {
    if (!key) return undefined;
    if (routes.length === 0) return { disabled: 1 };
    return { secret: key.secret, ajax: key.ajax.filter((route) => !routes.includes(route)) };
  });
}
