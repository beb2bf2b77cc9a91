import type { WebContext } from "../context.ts";
import { describeFailure } from "../failures.ts";
import { renderView } from "../layout/views.ts";

const MOST_SHOWN = 4;

/** The inspector's worst findings. A scan is slow, so the overview is served without them. */
export async function renderWarnings(c: WebContext): Promise<string> {
  const { currentWarnings } = await import("../../core/inspect/warnings.ts");
  const data = await currentWarnings(c.get("runtime")).then(
    (all) => ({ warnings: all.slice(0, MOST_SHOWN), more: all.length - MOST_SHOWN }),
    (error) => ({ failure: describeFailure(c, error).message }),
  );
  return renderView("overview/warnings", data);
}
