// Finding a page and its nav takes a dozen looks at the disk, far more than rendering it. While
// requests crowd each other they share the answer, for less time than a save and a reload take.
import type { Config } from "../../runtime/config/schema.ts";
import type { Runtime } from "../../runtime/types.ts";
import { batchStamp, wasCrowdedSince } from "../service/batch.ts";
import { findPage, type Found } from "./find.ts";
import { navFragments } from "./nav.ts";
import type { Page } from "./page.ts";

const BURST_MS = 25;

interface Burst {
  runtime: Runtime;
  began: number;
  pages: Map<string, { found: Found; stamp: string }>;
  nav?: Page[];
}

let burst: Burst | undefined;

function currentBurst(runtime: Runtime): Burst {
  const now = performance.now();
  const since = now - BURST_MS;
  if (burst?.runtime === runtime && burst.began > since && wasCrowdedSince(since)) return burst;
  return burst = { runtime, began: now, pages: new Map() };
}

/** As `findPage`. A change to the page's own file is seen even within a burst. */
export function findPageInBurst(runtime: Runtime, config: () => Config, id: string): Found {
  const { pages } = currentBurst(runtime);
  const known = pages.get(id);
  if (known && batchStamp(known.found.file!.path) === known.stamp) return known.found;
  const found = findPage(runtime, config, id);
  if (found.file) pages.set(id, { found, stamp: batchStamp(found.file.path) });
  return found;
}

export function navFragmentsInBurst(runtime: Runtime): Page[] {
  return currentBurst(runtime).nav ??= navFragments(runtime);
}
