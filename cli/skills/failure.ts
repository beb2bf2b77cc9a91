import { explain } from "../../runtime/errors.ts";
import { printJson } from "../frame/output.ts";
import type { Format } from "../frame/report.ts";

/** Lets a script that asked for JSON read a failure too, along with what `partial` has so far. */
export async function withJsonFailure(
  format: Format | undefined,
  action: () => void | Promise<void>,
  partial: () => object = () => ({}),
): Promise<void> {
  try {
    await action();
  } catch (error) {
    const explanation = explain(error);
    if (explanation && format === "json") printJson({ ...partial(), error: explanation });
    throw error;
  }
}
