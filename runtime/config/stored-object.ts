import { isFile } from "../files/read.ts";
import { readStoredJson } from "../files/store.ts";
import { isObject, type JsonObject } from "../json.ts";

/** An object that we wrote. The lenient parser is loaded only once somebody has edited it by hand. */
export async function readStoredObject(file: string): Promise<JsonObject> {
  const stored = isFile(file) ? readStoredJson(file) : {};
  return isObject(stored) ? stored : (await import("./user-json.ts")).readUserObject(file);
}
