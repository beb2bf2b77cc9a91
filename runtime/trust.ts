// What came with a clone is inert until the user approves its folder.
import { findCheckout, hasRemote } from "./git.ts";
import { layerIn } from "./home.ts";
import { isOn } from "./json.ts";
import { dirname, isInside, join } from "./path.ts";
import { isTracked } from "./tracked.ts";
import type { Env } from "./types.ts";
import { readUserObject } from "./user-json.ts";

export type Verdict =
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

export function trustedFolders(home: string): string[] {
  return foldersIn(readUserObject(trustFile(home)));
}

function approvalsOrNone(home: string): string[] {
  try {
    return trustedFolders(home);
  } catch {
    // A damaged list approves nothing; `dashboard trust` reports what is wrong with it.
    return [];
  }
}

/** Makes the judge of layers and env files. Only the caller's own environment can waive it. */
export function trustJudge(home: string, callerEnv: Env): (path: string) => Promise<Verdict> {
  const trustsAll = isOn(callerEnv.DEVELOPER_DASHBOARD_TRUST_ALL);
  let approvals: string[] | undefined;
  return async (path) => {
    const folder = dirname(path);
    const isHomes = folder === home || isInside(layerIn(home), path);
    if (trustsAll || isHomes) return { usable: true, approved: true };
    approvals ??= approvalsOrNone(home);
    if (approvals.some((approval) => isInside(approval, path))) {
      return { usable: true, approved: true };
    }
    const checkout = findCheckout(folder);
    if (checkout && hasRemote(checkout) && await isTracked(checkout, path, callerEnv)) {
      return { usable: false, checkout };
    }
    return { usable: true, approved: false };
  };
}
