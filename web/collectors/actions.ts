// What a visitor may do to a collector, and at which addresses.
import {
  appliesHere,
  type Collector,
  HOUSEKEEPER,
  isDisabled,
} from "../../core/collectors/definitions.ts";
import { isFedFromOutside } from "../../core/collectors/settings.ts";
import type { WebContext } from "../context.ts";
import { hasAccess, refusal } from "../route.ts";

export const HISTORY_PATH = "/system/collector";
export const FORM_PATH = "/system/collector/edit";
export const TRY_PATH = "/system/collector/try";

export function historyUrl(name: string, span?: string): string {
  return `${HISTORY_PATH}?${new URLSearchParams(span ? { name, span } : { name })}`;
}

export function formUrl(name: string): string {
  return `${FORM_PATH}?${new URLSearchParams({ name })}`;
}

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
