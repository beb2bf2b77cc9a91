// The env files that a shell may export, by path and content.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { readStoredObject } from "../../runtime/config/stored-object.ts";
import { explain } from "../../runtime/errors.ts";
import { readBytesOrNull } from "../../runtime/files/read.ts";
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
  try {
    const { files } = await readStoredObject(allowedFile(home));
    return isObject(files) ? files : {};
  } catch (error) {
    if (!explain(error)) throw error;
    return {};
  }
}
