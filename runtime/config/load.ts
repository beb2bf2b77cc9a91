import * as v from "valibot";
import { UserError } from "../errors.ts";
import { isObject, type JsonObject, ownValue } from "../json.ts";
import type { Runtime } from "../types.ts";
import { withCheckedCollectors } from "./collector-entries.ts";
import { type Config, configSchema } from "./schema.ts";
import { type ConfigSource, configSources } from "./sources.ts";
import { readUserObject } from "./user-json.ts";

/** The lists whose entries merge across layers, and the key that identifies an entry. */
const IDENTITY_KEYS: Record<string, string> = { collectors: "name", providers: "id" };

function mergeByIdentity(entries: unknown[], key: string): unknown[] {
  const merged = new Map<unknown, unknown>();
  for (const entry of entries) {
    const identity = (isObject(entry) ? entry[key] : null) ?? Symbol("anonymous");
    merged.set(identity, mergeValues(merged.get(identity), entry));
  }
  return [...merged.values()];
}

function mergeValues(base: unknown, override: unknown, key = ""): unknown {
  if (isObject(base) && isObject(override)) return mergeConfig(base, override);
  const identityKey = ownValue(IDENTITY_KEYS, key);
  if (identityKey && Array.isArray(base) && Array.isArray(override)) {
    return mergeByIdentity([...base, ...override], identityKey);
  }
  return override;
}

/** Objects merge key by key, collectors by name and providers by id; the rest is replaced. */
export function mergeConfig(base: JsonObject, override: JsonObject): JsonObject {
  const changes = Object.entries(override).map(([key, value]) => [
    key,
    mergeValues(ownValue(base, key), value, key),
  ]);
  return { ...base, ...Object.fromEntries(changes) };
}

// Beyond `collectors`, the keys of a skill's config are its own affair.
const skillSchema = v.pick(configSchema, ["collectors"]);

function describe(issue: v.BaseIssue<unknown>): string {
  const key = v.getDotPath(issue)?.replace(/\.(\d+)(?=\.|$)/g, "[$1]");
  if (issue.input === undefined) return `"${key}" is missing`;
  return `"${key}" must be ${issue.message}, not ${issue.received}`;
}

function readSource({ path, skill }: ConfigSource): JsonObject {
  const content = withCheckedCollectors(readUserObject(path), path);
  const { issues } = v.safeParse(skill ? skillSchema : configSchema, content);
  if (issues) {
    const problems = issues.map(describe).join("; ");
    throw new UserError(`Cannot use ${path}: ${problems}.`, "Fix the file and try again.");
  }
  return skill ? { [`_${skill}`]: content } : content;
}

/** The merged config as the files hold it now, with no defaults added. */
export function loadConfig(runtime: Runtime): Config {
  return configSources(runtime).map(readSource).reduce(mergeConfig, {});
}
