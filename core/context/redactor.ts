// Masks and cuts text that is about to leave for an agent.
import { withoutTerminalCodes } from "../../runtime/text/printable.ts";
import type { Runtime } from "../../runtime/types.ts";
import { maskerFor } from "../redact/known.ts";
import type { Mask } from "../redact/masker.ts";

export { maskData as mapStrings } from "../redact/masker.ts";

/** `otherFolders` are projects whose text is shown too, such as a server's command line. */
export async function createRedactor(runtime: Runtime, otherFolders?: string[]): Promise<Mask> {
  const mask = await maskerFor(runtime, otherFolders);
  return (text) => mask(withoutTerminalCodes(text));
}

/** The end of a text that has been redacted. Cutting first could leave half a secret. */
export function endOf(redacted: string, maxLength: number): string {
  const text = redacted.trimEnd();
  return text.length > maxLength ? `…${text.slice(-maxLength).toWellFormed()}` : text;
}

/** The start of a text that has been redacted. */
export function startOf(redacted: string, maxLength: number): string {
  return redacted.length > maxLength ? `${redacted.slice(0, maxLength).toWellFormed()}…` : redacted;
}
