// A checkout is known by the real path of its root. All that we keep about one is in one folder.
import { attempt } from "../errors.ts";
import { exists, listFolder } from "../files/read.ts";
import { ensureFolder, readStoredJson, remove, writeJson } from "../files/store.ts";
import { findCheckout } from "../git/checkout.ts";
import { isObject } from "../json.ts";
import { ancestors, dirname, isInside, join } from "../path.ts";
import { md5Hex } from "../text/hash.ts";
import type { Runtime } from "../types.ts";
import { ensureStateRoot, stateRootPath } from "./roots.ts";

const LABEL = "checkout.json";
export const CHECKOUT_LINK_NAME = ".checkout";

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

/** A shell has no hash function, so below this folder a checkout's own path leads to a link. */
export function checkoutLinksFolder(runtime: Runtime): string {
  return join(checkoutsFolder(runtime), "by-path");
}

function linkOf(runtime: Runtime, checkout: string): string {
  return join(checkoutLinksFolder(runtime), checkout, CHECKOUT_LINK_NAME);
}

/** As `writableCheckoutFolder`, for what a shell reads. */
export function linkedCheckoutFolder(runtime: Runtime, checkout: string): string {
  const [folder, link] = [writableCheckoutFolder(runtime, checkout), linkOf(runtime, checkout)];
  if (runtime.os === "windows" || exists(link)) return folder;
  ensureFolder(dirname(link));
  remove(link);
  // Another process may be making it too.
  attempt(() => Deno.symlinkSync(folder, link));
  return folder;
}

export function removeCheckoutState(runtime: Runtime, checkout: string): void {
  remove(checkoutFolder(runtime, checkout));
  // The link, and then each folder that it leaves empty.
  for (const path of ancestors(linkOf(runtime, checkout))) {
    if (isInside(checkoutLinksFolder(runtime), path)) attempt(() => Deno.removeSync(path));
  }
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
  removeCheckoutState(runtime, from);
  linkedCheckoutFolder(runtime, to);
}
