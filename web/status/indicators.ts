import { listIndicators } from "../../core/collectors/indicators.ts";
import type { Indicator } from "../../core/indicators/record.ts";
import { Cache } from "../../runtime/cache.ts";
import { stateStamp } from "../../runtime/state/changes.ts";
import type { WebContext } from "../context.ts";

/** A script that writes a record's file itself leaves no line in the journal. */
const MAX_AGE_MS = 1000;

class ListedIndicators extends Cache<Indicator[]> {
  constructor() {
    super({ maxEntries: 1, maxAgeMs: MAX_AGE_MS });
  }
}

/** Every page shows the indicators, so their files are read again only after a change. */
export function currentIndicators(c: WebContext): Indicator[] {
  const runtime = c.get("runtime");
  const config = c.env.service.config();
  const stamp = [runtime, config, stateStamp(runtime)];
  return c.env.state.get(ListedIndicators).remember(
    "all",
    () => listIndicators(runtime, config),
    stamp,
  );
}
