// What a visitor may do to a collector.
import {
  appliesHere,
  type Collector,
  HOUSEKEEPER,
  isDisabled,
} from "../../core/collectors/definitions.ts";
import { isFedFromOutside } from "../../core/collectors/settings.ts";
import type { WebContext } from "../context.ts";
import { hasAccess, refusal } from "../route.ts";
import { formUrl } from "./addresses.ts";

/** A collector can run any command, so `--no-editor` covers it as it covers pages. */
export function mayEditCollectors(c: WebContext): boolean {
  return hasAccess(c, "helper") && !c.env.settings.noEditor;
}

export function assertMayEdit(c: WebContext): void {
  if (mayEditCollectors(c)) return;
  throw refusal(403, "Editing is off (--no-editor). Use the command: dashboard collector");
}

/** Not one that waits for its results, or that runs in each project. */
export function mayRun(c: WebContext, collector: Collector): boolean {
  return hasAccess(c, "helper") && !isFedFromOutside(collector) &&
    appliesHere(c.get("runtime"), collector);
}

/** The model of the view `collectors/actions`; null for a visitor who may not edit. */
export function editActions(c: WebContext, collector: Collector) {
  if (!mayEditCollectors(c)) return null;
  const { name, skill } = collector;
  return {
    name,
    formUrl: formUrl(name),
    disabled: isDisabled(collector),
    isRemovable: !skill && name !== HOUSEKEEPER,
  };
}
