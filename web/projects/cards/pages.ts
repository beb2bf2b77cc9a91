import { listPages } from "../../../core/pages/store.ts";
import { readRunning } from "../../../core/service/running.ts";
import { deepestLayer, withHomeLayerOnly } from "../../../runtime/layers/locations.ts";
import { isServing, stateFolderPath } from "../../../runtime/state/folders.ts";
import type { Runtime } from "../../../runtime/types.ts";
import { titledPages } from "../../overview/listings.ts";
import type { ProjectCard } from "./card.ts";

/** Where the project's own web service is, if one runs. */
function ownOrigin(runtime: Runtime): string | null {
  const folder = stateFolderPath(runtime);
  const web = isServing(folder) && readRunning(folder)?.web;
  if (!web) return null;
  return `${web.ssl ? "https" : "http"}://localhost:${Number(web.port)}`;
}

export default {
  id: "project-pages",
  title: "Pages",
  access: "helper",
  column: "side",
  group: "listings",
  view: "projects/pages",
  load(c, { runtime }) {
    const ofHome = new Set(listPages(withHomeLayerOnly(runtime)).map(({ id }) => id));
    const pages = titledPages(listPages(runtime)).filter(({ id }) => !ofHome.has(id));
    // A page can be served only by a service that has its layer.
    const isServedHere = deepestLayer(c.get("runtime")) === deepestLayer(runtime);
    return { pages, origin: isServedHere ? "" : ownOrigin(runtime) };
  },
} satisfies ProjectCard;
