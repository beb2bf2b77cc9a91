// The nav's fragments for a request. Most runtimes have none, and finding that out must be cheap.
import { navFragments } from "../../core/pages/nav.ts";
import type { Page } from "../../core/pages/page.ts";
import { Cache } from "../../runtime/cache.ts";
import { isFolder, stampOf } from "../../runtime/files/read.ts";
import { inEveryLayer, pageFolders } from "../../runtime/layers/locations.ts";
import { join } from "../../runtime/path.ts";
import type { WebContext } from "../context.ts";

/** Two changes within one tick of the file system's clock leave the same stamp. */
const MAX_AGE_MS = 1000;

/** A call that fails costs Deno several times more than a look at the folder above. */
class KnownFolders extends Cache<boolean> {
  constructor() {
    super({ maxEntries: 100, maxAgeMs: MAX_AGE_MS });
  }

  holds(parent: string, name: string): boolean {
    const path = join(parent, name);
    return this.remember(path, () => isFolder(path), [stampOf(parent)]);
  }
}

export function currentNav(c: WebContext): Page[] {
  const runtime = c.get("runtime");
  const known = c.env.state.get(KnownFolders);
  const mayHaveNav = pageFolders(runtime).some((folder) => known.holds(folder, "nav")) ||
    inEveryLayer(runtime).some((layer) => known.holds(layer, "skills"));
  return mayHaveNav ? navFragments(runtime) : [];
}
