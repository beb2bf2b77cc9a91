import { withLock } from "../files/locks.ts";
import { exists } from "../files/read.ts";
import { writeFile } from "../files/store.ts";
import { writableConfigFile } from "../layers/locations.ts";
import { dirname } from "../path.ts";
import type { Runtime } from "../types.ts";

/** Gives the deepest layer an empty `config.json` unless it has one, and returns its path. */
export function ensureConfigFile(runtime: Runtime): string {
  const file = writableConfigFile(runtime);
  withLock(dirname(file), () => {
    if (!exists(file)) writeFile(file, "{}\n");
  });
  return file;
}
