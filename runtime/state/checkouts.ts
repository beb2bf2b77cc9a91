// A checkout is known by the real path of its root. All that we keep about one is in one folder.
import { listFolder } from "../files/read.ts";
import { readStoredJson, remove, writeJson } from "../files/store.ts";
import { findCheckout } from "../git/checkout.ts";
import { isObject } from "../json.ts";
import { join } from "../path.ts";
import { md5Hex } from "../text/hash.ts";
import type { Runtime } from "../types.ts";
import { ensureStateRoot, stateRootPath } from "./roots.ts";

const LABEL = "checkout.json";

/** The checkout around `folder`. A project that is not in git is its own. */
export function checkoutOf(folder: string): string {
  return findCheckout(folder) ?? folder;
}

function checkoutsFolder(runtime: Runtime): string {
  return join(stateRootPath(runtime), "checkouts");
}

/** Where a checkout's ports, logs, git state and prompt text are. It need not exist. */
export function checkoutFolder(runtime: Runtime, checkout: string): string {
  return join(checkoutsFolder(runtime), md5Hex(checkout));
}

function checkoutIn(folder: string): string | null {
  const label = readStoredJson(join(folder, LABEL));
  return isObject(label) && typeof label.path === "string" ? label.path : null;
}

/** As `checkoutFolder`, but made if need be. */
export function writableCheckoutFolder(runtime: Runtime, checkout: string): string {
  const folder = checkoutFolder(runtime, checkout);
  if (checkoutIn(folder) === null) {
    ensureStateRoot(runtime);
    writeJson(join(folder, LABEL), { path: checkout }, { volatile: true });
  }
  return folder;
}

/** Every checkout that has state, also those that are gone. */
export function knownCheckouts(runtime: Runtime): string[] {
  const root = checkoutsFolder(runtime);
  return listFolder(root).flatMap((name) => checkoutIn(join(root, name)) ?? []);
}

/** Takes the state along to a checkout's new name, in place of any that was there. */
export function moveCheckoutState(runtime: Runtime, from: string, to: string): void {
  const target = checkoutFolder(runtime, to);
  remove(target);
  Deno.renameSync(writableCheckoutFolder(runtime, from), target);
  writeJson(join(target, LABEL), { path: to }, { volatile: true });
}
