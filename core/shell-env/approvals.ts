// The env files that a shell may export, by path and content.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { attempt } from "../../runtime/errors.ts";
import { isFile, readBytesOrNull } from "../../runtime/files/read.ts";
import { readStoredJson } from "../../runtime/files/store.ts";
import { isObject, type JsonObject } from "../../runtime/json.ts";
import { layerIn } from "../../runtime/layers/home.ts";
import { join } from "../../runtime/path.ts";

/** Holds `{"files": {PATH: DIGEST}}`. It is in the home layer, so no project can allow itself. */
export function allowedFile(home: string): string {
  return join(layerIn(home), "config", "env-allowed.json");
}

/** Null for a file that is gone. */
export function digestOf(path: string): string | null {
  const bytes = readBytesOrNull(path);
  return bytes && bytesToHex(sha256(bytes));
}

/** A damaged list allows nothing; `dashboard env allow` reports what is wrong with it. */
export async function allowedDigests(home: string): Promise<JsonObject> {
  const file = allowedFile(home);
  let stored = isFile(file) ? attempt(() => readStoredJson(file)) : {};
  if (!isObject(stored)) {
    // The lenient parser is loaded only for a list that somebody has edited by hand.
    const { readUserObject } = await import("../../runtime/config/user-json.ts");
    stored = attempt(() => readUserObject(file));
  }
  return isObject(stored) && isObject(stored.files) ? stored.files : {};
}
