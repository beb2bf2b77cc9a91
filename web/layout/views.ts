import { Eta } from "eta/core";
import { readAsset } from "../../runtime/executable/assets.ts";

const eta = new Eta({ autoEscape: true, cache: true });
const loaded = new Set<string>();

/**
 * Renders the view `AREA/NAME`, which is `web/AREA/views/NAME.eta`. `<%= %>` escapes and `<%~ %>` does not; a view shows another with
 * `<%~ it.view("AREA/NAME", data) %>`.
 */
export function renderView(name: string, data: object = {}): string {
  if (!loaded.has(name)) {
    eta.loadTemplate(`@${name}`, readAsset(`web/${name.replace("/", "/views/")}.eta`));
    loaded.add(name);
  }
  return eta.render(`@${name}`, { ...data, view: renderView });
}
