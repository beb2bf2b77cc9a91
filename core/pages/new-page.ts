import { readAsset } from "../../runtime/executable/assets.ts";
import { formatBookmark, parseBookmark } from "./bookmark.ts";

/** The text that a new page starts from. */
export function newPageText(id: string, title = "Untitled"): string {
  const { bookmark } = parseBookmark(readAsset("core/pages/new.page"))!;
  return formatBookmark({ ...bookmark, id, title });
}
