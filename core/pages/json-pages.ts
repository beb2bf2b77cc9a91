// Old releases of the Perl program stored pages as `dashboards/*.json`.
import { readUserObject } from "../../runtime/config/user-json.ts";
import { UserError } from "../../runtime/errors.ts";
import { exists, isFile, listFolder } from "../../runtime/files/read.ts";
import { remove } from "../../runtime/files/store.ts";
import { writablePagePath } from "../../runtime/layers/locations.ts";
import { basename } from "../../runtime/path.ts";
import type { Runtime } from "../../runtime/types.ts";
import { formatBookmark } from "./bookmark.ts";
import { named, pageFromJson, pageId } from "./page.ts";
import { savePageText } from "./save.ts";

function convert(runtime: Runtime, file: string): void {
  const json = readUserObject(file);
  if (!("layout" in json || ("id" in json && "title" in json))) return;
  const page = pageFromJson(json);
  const id = pageId(page.id || basename(file, ".json"));
  if (exists(writablePagePath(runtime, id))) return;
  savePageText(runtime, id, formatBookmark(named(page, id).bookmark));
  // A bookmark cannot carry actions, so a file that has some is set aside rather than removed.
  if (page.actions.length > 0) Deno.renameSync(file, `${file}.converted`);
  else remove(file);
}

/** Turns each JSON page of the deepest layer into a bookmark. Other JSON files are left alone. */
export function convertJsonPages(runtime: Runtime): void {
  const files = listFolder(writablePagePath(runtime))
    .filter((name) => name.endsWith(".json"))
    .map((name) => writablePagePath(runtime, name));
  for (const file of files.filter(isFile)) {
    try {
      convert(runtime, file);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
}
