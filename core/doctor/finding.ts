import { explain } from "../../runtime/errors.ts";

export type Check =
  | "permissions"
  | "config"
  | "env"
  | "schema"
  | "interpreters"
  | "trust"
  | "shell";

/** Something other than a loose mode. Only an `error` clears the report's `ok`. */
export interface Finding {
  check: Check;
  level: "error" | "warning" | "fixed";
  /** The cause, then perhaps the next step on a line of its own. */
  message: string;
}

export function failure(check: Check, message: string): Finding {
  return { check, level: "error", message };
}

/** What `look` finds. If it fails, that is the finding, and the other checks go on. */
export async function guarded(
  check: Check,
  look: () => Finding[] | Promise<Finding[]>,
): Promise<Finding[]> {
  try {
    return await look();
  } catch (error) {
    const explanation = explain(error);
    if (!explanation) throw error;
    return [failure(check, explanation)];
  }
}
