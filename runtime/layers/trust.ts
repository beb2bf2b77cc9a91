// What came with a clone is ignored until the user approves its folder.
import { readStoredObject } from "../config/stored-object.ts";
import { findCheckout, findGitRoot, hasRemote, parentCheckoutOf } from "../git/checkout.ts";
import { isTracked } from "../git/tracked.ts";
import { isOn } from "../json.ts";
import { dirname, isInside, join } from "../path.ts";
import type { Env } from "../types.ts";
import { layerIn } from "./home.ts";

export type TrustResult =
  | { usable: true; approved: boolean }
  | { usable: false; checkout: string };

/** Always in the home layer, so that no project can approve itself. */
export function trustFile(home: string): string {
  return join(layerIn(home), "config", "trust.json");
}

export function foldersIn(record: Record<string, unknown>): string[] {
  const { folders } = record;
  return Array.isArray(folders) ? folders.filter((folder) => typeof folder === "string") : [];
}

export async function trustedFolders(home: string): Promise<string[]> {
  return foldersIn(await readStoredObject(trustFile(home)));
}

/** A damaged list approves nothing; `dashboard trust` reports what is wrong with it. */
function approvalsOrNone(home: string): Promise<string[]> {
  return trustedFolders(home).catch(() => []);
}

/** The approval that covers `path`. That of a main checkout covers its worktrees, wherever they are. */
export function approvalOf(approvals: string[], path: string): string | undefined {
  const covering = (folder: string) => approvals.find((approval) => isInside(approval, folder));
  const own = covering(path);
  if (own || approvals.length === 0) return own;
  const root = findGitRoot(path);
  const main = root && parentCheckoutOf(root);
  return main ? covering(main) : undefined;
}

export async function isTrusted(home: string, folder: string): Promise<boolean> {
  return approvalOf(await approvalsOrNone(home), folder) !== undefined;
}

/** The trust check for layers and env files. Only the caller's environment can turn it off. */
export function trustChecker(home: string, callerEnv: Env): (path: string) => Promise<TrustResult> {
  const trustsAll = isOn(callerEnv.DEVELOPER_DASHBOARD_TRUST_ALL);
  let approvals: string[] | undefined;
  return async (path) => {
    const folder = dirname(path);
    const isHomes = folder === home || isInside(layerIn(home), path);
    if (trustsAll || isHomes) return { usable: true, approved: true };
    approvals ??= await approvalsOrNone(home);
    if (approvalOf(approvals, path)) return { usable: true, approved: true };
    const checkout = findCheckout(folder);
    if (checkout && hasRemote(checkout) && await isTracked(checkout, path, callerEnv)) {
      return { usable: false, checkout };
    }
    return { usable: true, approved: false };
  };
}
