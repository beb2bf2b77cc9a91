import type { WebContext } from "../context.ts";
import { describeFailure } from "../failures.ts";
import { renderView } from "../layout/views.ts";

const MAX_SHOWN = 4;

/** The inspector's worst findings. A scan is slow, so the overview is served without them. */
export async function renderWarnings(c: WebContext): Promise<string> {
  const { currentWarnings } = await import("../../core/inspect/warnings.ts");
  const data = await currentWarnings(c.get("runtime")).then(
    (all) => ({ warnings: all.slice(0, MAX_SHOWN), more: all.length - MAX_SHOWN }),
    (error) => ({ failure: describeFailure(c, error).message }),
  );
  return renderView("overview/warnings", data);
}
