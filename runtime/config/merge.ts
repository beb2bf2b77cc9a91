import { isObject, type JsonObject, ownValue } from "../json.ts";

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
