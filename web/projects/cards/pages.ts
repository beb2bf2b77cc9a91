import { listPages } from "../../../core/pages/mod.ts";
import { isHeld } from "../../../runtime/files/locks.ts";
import { readStoredJson } from "../../../runtime/files/store.ts";
import { isObject } from "../../../runtime/json.ts";
import { deepestLayer } from "../../../runtime/layers/locations.ts";
import { join } from "../../../runtime/path.ts";
import { serviceFiles, stateFolderPath } from "../../../runtime/state/folders.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { titledPages } from "../../overview/listings.ts";
import type { ProjectCard } from "./card.ts";

/** Where the project's own web service is, if one runs. */
function ownOrigin(runtime: Runtime): string | null {
  const folder = stateFolderPath(runtime);
  const web = readStoredJson(join(folder, "web.json"));
  if (!isObject(web) || !isHeld(serviceFiles(folder).lock, "exclusive")) return null;
  return `${web.ssl ? "https" : "http"}://localhost:${Number(web.port)}`;
}

export default {
  id: "project-pages",
  title: "Pages",
  access: "helper",
  column: "side",
  group: "surroundings",
  view: "projects/pages",
  load(c, { runtime }) {
    const home = { ...runtime, layers: runtime.layers.slice(0, 1), repositoryConfig: null };
    const ofHome = new Set(listPages(home).map(({ id }) => id));
    const pages = titledPages(listPages(runtime)).filter(({ id }) => !ofHome.has(id));
    // A page can be served only by a service that has its layer.
    const isServedHere = deepestLayer(c.get("runtime")) === deepestLayer(runtime);
    return { pages, origin: isServedHere ? "" : ownOrigin(runtime) };
  },
} satisfies ProjectCard;
