import { entryModuleUrl } from "../../../runtime/executable/assets.ts";

const OWN_FOLDER = new URL(".", entryModuleUrl("main.ts")).href;

/** Whether a URL, or a line of a stack trace, points into this program. */
export function isOwnCode(text: string): boolean {
  return text.includes(OWN_FOLDER);
}
