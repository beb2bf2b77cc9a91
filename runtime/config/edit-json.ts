import { applyEdits, modify } from "jsonc-parser";
import { withLock } from "../files/locks.ts";
import { saveKeepingVersion } from "../files/versions.ts";
import { isObject, type JsonObject } from "../json.ts";
import { dirname } from "../path.ts";
import { readText } from "../text/decode.ts";
import type { Runtime } from "../types.ts";
import { readUserObject } from "./user-json.ts";

/** Sets the value at a path of keys; `undefined` removes it, and index -1 appends to an array. */
export type JsonEdit = [path: (string | number)[], value: unknown];

const FORMATTING = { formattingOptions: { insertSpaces: true, tabSize: 2, eol: "\n" } };

function valueAt(root: unknown, path: JsonEdit[0]): unknown {
  return path.reduce((node, key) => {
    const isContainer = isObject(node) || Array.isArray(node);
    return isContainer && Object.hasOwn(node, key) ? (node as JsonObject)[key] : undefined;
  }, root);
}

/**
 * Changes a user's JSON file under a lock. `plan` sees what the file holds now and says what to
 * change; comments, key order and all other text stay as they are. Tells whether it changed.
 */
export function editJsonFile(
  runtime: Runtime,
  file: string,
  plan: (current: JsonObject) => JsonEdit[],
): boolean {
  return withLock(dirname(file), () => {
    const current = readUserObject(file);
    const edits = plan(current).filter(([path, value]) =>
      JSON.stringify(valueAt(current, path)) !== JSON.stringify(value)
    );
    if (edits.length === 0) return false;
    let text = readText(file)?.trim() || "{}";
    for (const [path, value] of edits) {
      text = applyEdits(text, modify(text, path, value, FORMATTING));
    }
    saveKeepingVersion(runtime, file, `${text}\n`);
    return true;
  });
}
