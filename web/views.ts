import { Eta } from "eta/core";
import { readAsset } from "../runtime/assets.ts";

const eta = new Eta({ autoEscape: true, cache: true });
const loaded = new Set<string>();

/**
 * Renders `web/views/NAME.eta`. `<%= %>` escapes and `<%~ %>` does not; a view shows another with
 * `<%~ it.view("NAME", data) %>`.
 */
export function renderView(name: string, data: object = {}): string {
  if (!loaded.has(name)) {
    eta.loadTemplate(`@${name}`, readAsset(`web/views/${name}.eta`));
    loaded.add(name);
  }
  return eta.render(`@${name}`, { ...data, view: renderView });
}
