// The service's snapshot, as a request sees it.
import { type Part, type Snapshot, takeSnapshot } from "../core/snapshot/snapshot.ts";
import { md5Hex } from "../runtime/text/hash.ts";
import type { WebContext } from "./context.ts";

const PROJECT_PARTS = ["projects", "processes", "ports", "watches"] as const;
/** For what is asked in the background, and so can wait for a new reading. */
export const FRESH = { waitMs: 1000 };

export type ProjectsSnapshot = Snapshot<typeof PROJECT_PARTS[number]>;

export function snapshotFor<P extends Part>(
  c: WebContext,
  parts: readonly P[],
  options: { waitMs?: number; runs?: number } = {},
): Promise<Snapshot<P>> {
  const { link, refresher, config } = c.env.service;
  const source = { runtime: c.get("runtime"), config: config(), link, refresher };
  return takeSnapshot(parts, { ...source, ...options });
}

export function currentProjects(c: WebContext, options = {}): Promise<ProjectsSnapshot> {
  return snapshotFor(c, PROJECT_PARTS, options);
}

/** Text that differs once a page would show something else. */
export function revisionOf(c: WebContext, snapshot: ProjectsSnapshot): string {
  return md5Hex(JSON.stringify([snapshot, c.env.service.refresher.isLoading]));
}
