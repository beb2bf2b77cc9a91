// Sets up a host for users' code: the helpers as globals, and fresh modules.
import { toFileUrl } from "../../../runtime/path.ts";
import { HELPER_NAMES, type Helpers, HELPERS_KEY } from "../typescript/helper-names.ts";
import { installLoader, type Loading } from "../typescript/loader.ts";

/** A module can never be unloaded, so a host that has loaded this many is replaced. */
const MAX_MODULES = 2000;

let helpers: Helpers | undefined;
let runs = 0;
const loading: Loading = { modulesLoaded: 0 };

export function declareHelpers(): void {
  Object.defineProperty(globalThis, HELPERS_KEY, { get: () => helpers });
  for (const name of HELPER_NAMES) {
    Object.defineProperty(globalThis, name, { get: () => helpers?.[name] });
  }
}

/** `file` is the one that runs, or the one from which a block's relative imports start. */
export function beginUserCode(file: string, given: Helpers): void {
  if (runs === 0) installLoader(loading);
  helpers = given;
  loading.run = ++runs;
  loading.mainUrl = toFileUrl(file).href;
}

export function endUserCode(): void {
  helpers = loading.run = loading.mainUrl = undefined;
}

export function hasTooManyModules(): boolean {
  return loading.modulesLoaded > MAX_MODULES;
}
