import { UserError } from "../../../runtime/errors.ts";
import { entryModuleUrl, IS_BUNDLED } from "../../../runtime/executable/assets.ts";

const OWN_FOLDERS = (IS_BUNDLED ? ["."] : ["cli/", "core/", "runtime/", "node_modules/"])
  .map((folder) => new URL(folder, entryModuleUrl("main.ts")).href);

/** Whether a URL, or a line of a stack trace, points into this program. */
export function isOwnCode(text: string): boolean {
  return OWN_FOLDERS.some((folder) => text.includes(folder));
}

/** Thrown by the helper `stop`. */
export class Stop extends UserError {}

const FRAME = /^\s+at /;
const PLACE_IN_USERS_CODE = /^(?!.*\b(?:ext|node):).*:\d+:\d+\)?$/;

/** What users' code threw, with the lines of the stack that are theirs. Empty for a bare stop. */
export function describeFailure(error: unknown): string {
  if (error instanceof UserError) return error.message;
  if (!(error instanceof Error)) return typeof error === "string" ? error : Deno.inspect(error);
  const frames = (error.stack ?? "").split("\n")
    .filter((line) => FRAME.test(line) && PLACE_IN_USERS_CODE.test(line) && !isOwnCode(line))
    .map((line) => line.replace(/\?run=\d+|, <anonymous>/, "").replace(/\beval \((.*)\)$/, "$1"));
  const cause = error.cause instanceof Error ? [`Caused by ${error.cause}`] : [];
  // What the loader throws reaches an importer wrapped in a TypeError.
  const heading = String(error).replace(/^TypeError: UserError: /, "");
  return [heading, ...frames, ...cause].join("\n");
}

/** Reports a script's failure and returns its exit code: 0 after a `stop` with no message. */
export function reportFailure(error: unknown, writeError: (text: string) => void, status: number) {
  const description = describeFailure(error);
  if (description) writeError(description.endsWith("\n") ? description : `${description}\n`);
  return error instanceof Stop && !description ? 0 : status;
}
