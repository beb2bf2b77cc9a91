// Somebody who takes a password out of a profile expects it to be gone from the disk.
import { setInJson } from "../../runtime/config/json-text.ts";
import { readUserObject } from "../../runtime/config/user-json.ts";
import { attempt } from "../../runtime/errors.ts";
import { writeFile } from "../../runtime/files/store.ts";
import { listVersions } from "../../runtime/files/versions.ts";
import { readText } from "../../runtime/text/decode.ts";
import type { Runtime } from "../../runtime/types.ts";
import { checkSettings, holdsPassword } from "./settings.ts";

/** Removes saved passwords from a profile's kept versions, and leaves the rest of each. */
export function forgetSavedPasswords(runtime: Runtime, file: string): void {
  for (const { path, keptAt } of listVersions(runtime, file)) {
    const settings = attempt(() => checkSettings(readUserObject(path), path));
    if (!settings || !holdsPassword(settings)) continue;
    writeFile(path, setInJson(readText(path) ?? "", ["password"], undefined));
    Deno.utimeSync(path, new Date(keptAt), new Date(keptAt));
  }
}
