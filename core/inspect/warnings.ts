import type { Runtime } from "../../runtime/types.ts";
import { cachedInspection } from "./cache.ts";
import type { Warning } from "./schema.ts";

export type { Warning };

/** The warnings of a standard scan, worst first, with secrets masked. The scan is cached. */
export async function currentWarnings(runtime: Runtime): Promise<Warning[]> {
  const { warnings } = await cachedInspection(runtime, "standard").report("secrets");
  return warnings;
}
