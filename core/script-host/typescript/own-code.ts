import { entryModuleUrl, IS_BUNDLED } from "../../../runtime/executable/assets.ts";

const OWN_FOLDERS = (IS_BUNDLED ? ["."] : ["cli/", "core/", "runtime/", "node_modules/"])
  .map((folder) => new URL(folder, entryModuleUrl("main.ts")).href);

/** Whether a URL, or a line of a stack trace, points into this program. */
export function isOwnCode(text: string): boolean {
  return OWN_FOLDERS.some((folder) => text.includes(folder));
}
