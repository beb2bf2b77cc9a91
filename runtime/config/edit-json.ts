import { withLock } from "../files/locks.ts";
import { exists } from "../files/read.ts";
import { writeFile } from "../files/store.ts";
import { saveKeepingVersion } from "../files/versions.ts";
import { isObject, type JsonObject } from "../json.ts";
import { writableConfigFile } from "../layers/locations.ts";
import { dirname } from "../path.ts";
import { readText } from "../text/decode.ts";
import type { Runtime } from "../types.ts";
import { type JsonPath, setInJson } from "./json-text.ts";
import { readUserObject } from "./user-json.ts";

/** Sets the value at a path of keys; `undefined` removes it, and index -1 appends to an array. */
export type JsonEdit = [path: JsonPath, value: unknown];

type Modification = [path: JsonPath, value: unknown, inserting?: boolean];

/** Each step reads the whole text, so a value that differs in more places is replaced whole. */
const MAX_STEPS = 32;

function valueAt(root: unknown, path: JsonPath): unknown {
  return path.reduce((node, key) => {
    const isContainer = isObject(node) || Array.isArray(node);
    return isContainer && Object.hasOwn(node, key) ? (node as JsonObject)[key] : undefined;
  }, root);
}

function arraySteps(path: JsonPath, old: unknown[], next: unknown[]): Modification[] {
  const [oldTexts, nextTexts] = [old, next].map((list) => list.map((it) => JSON.stringify(it)));
  const wanted = new Set(nextTexts);
  const steps: Modification[] = [];
  for (let from = 0, to = 0; from < old.length || to < next.length;) {
    if (oldTexts[from] === nextTexts[to]) [from, to] = [from + 1, to + 1];
    else if (to < next.length && (from === old.length || wanted.has(oldTexts[from]))) {
      steps.push([[...path, to], next[to++], true]);
    } else {
      steps.push([[...path, to], undefined]);
      from++;
    }
  }
  return steps;
}

/** Changes only what differs, so that the comments inside an object or a list stay. */
function stepsFor(path: JsonPath, old: unknown, next: unknown): Modification[] {
  if (JSON.stringify(old) === JSON.stringify(next)) return [];
  let steps: Modification[] = [[path, next]];
  if (Array.isArray(old) && Array.isArray(next)) steps = arraySteps(path, old, next);
  else if (isObject(old) && isObject(next)) {
    steps = Object.keys({ ...old, ...next }).flatMap((key) =>
      stepsFor([...path, key], valueAt(old, [key]), valueAt(next, [key]))
    );
  }
  return steps.length > MAX_STEPS ? [[path, next]] : steps;
}

/**
 * Changes a user's JSON file under a lock, and keeps a version of it. `plan` sees what the file
 * holds now and says what to change; comments, key order and all other text stay as they are.
 * Tells whether it changed.
 */
export function editJsonFile(
  runtime: Runtime,
  file: string,
  plan: (current: JsonObject) => JsonEdit[],
): boolean {
  return withLock(dirname(file), () => {
    const current = readUserObject(file);
    const steps = plan(current).flatMap(([path, value]) =>
      stepsFor(path, valueAt(current, path), value)
    );
    if (steps.length === 0) return false;
    const saved = readText(file, { keepLineEnds: true }) ?? "";
    let text = saved.replace(/\r\n?/g, "\n").trim() || "{}";
    for (const step of steps) text = setInJson(text, ...step);
    const lineEnd = saved.includes("\r\n") ? "\r\n" : "\n";
    saveKeepingVersion(runtime, file, `${text}\n`.replaceAll("\n", lineEnd));
    return true;
  });
}

/** Gives the deepest layer an empty `config.json` unless it has one, and returns its path. */
export function ensureConfigFile(runtime: Runtime): string {
  const file = writableConfigFile(runtime);
  withLock(dirname(file), () => {
    if (!exists(file)) writeFile(file, "{}\n");
  });
  return file;
}
