import { UserError } from "../../runtime/errors.ts";
import type { Parameters } from "../request/parameters.ts";

const MODES = ["edit", "render", "source"] as const;

export type Mode = (typeof MODES)[number];

/** How a token or a posted page is to be answered. */
export function modeOf(params: Parameters): Mode {
  const mode = MODES.find((known) => known === (params.mode || "edit"));
  if (mode) return mode;
  throw new UserError(`Unknown mode "${params.mode}".`, `Use one of ${MODES.join(", ")}.`);
}
