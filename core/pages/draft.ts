// Saving from the editor, where two things must never be lost: what was typed, and a change that
// somebody else made to the file meanwhile.
import { withLock } from "../../runtime/files/locks.ts";
import { writablePagePath } from "../../runtime/layers/locations.ts";
import { md5Hex } from "../../runtime/text/hash.ts";
import type { Runtime } from "../../runtime/types.ts";
import { formatBookmark } from "./bookmark.ts";
import { savedPageFile } from "./page-files.ts";
import { named, type Page } from "./page.ts";
import { savePageText } from "./store.ts";

/** Names what the saved file holds now; empty while there is none. */
export function revisionOf(runtime: Runtime, id: string): string {
  const file = savedPageFile(runtime, id);
  return file ? md5Hex(file.text) : "";
}

/** The canonical text, unless that would drop some of what was typed. */
export function textToStore(page: Page, id: string, typed: string): string {
  const asTyped = `${typed.trimEnd()}\n`;
  return page.ignored.length > 0 ? asTyped : formatBookmark(named(page, id).bookmark);
}

/**
 * Saves unless the file has moved on from `base`, the revision that the editor was opened on.
 * Returns the new revision, or null for such a conflict. With no `base` it always saves.
 */
export function saveDraft(runtime: Runtime, id: string, text: string, base?: string) {
  return withLock(writablePagePath(runtime), () => {
    const current = revisionOf(runtime, id);
    if (base !== undefined && ![base, "", md5Hex(text)].includes(current)) return null;
    savePageText(runtime, id, text);
    return revisionOf(runtime, id);
  });
}
