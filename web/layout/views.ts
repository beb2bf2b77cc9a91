import { Eta } from "eta/core";
import { readAsset } from "../../runtime/executable/assets.ts";

const eta = new Eta({ autoEscape: true, cache: true });

/**
 * Renders the view `AREA/NAME`, which is `web/AREA/views/NAME.eta`. `<%= %>` escapes and `<%~ %>` does not; a view shows another with
 * `<%~ it.view("AREA/NAME", data) %>`.
 */
export function renderView(name: string, data: object = {}): string {
  if (!eta.templatesSync.get(`@${name}`)) {
    eta.loadTemplate(`@${name}`, readAsset(`web/${name.replace("/", "/views/")}.eta`));
  }
  return eta.render(`@${name}`, { ...data, view: renderView });
}
