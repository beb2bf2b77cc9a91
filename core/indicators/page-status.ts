// The answer of /system/status, which users' pages and the top bar read.
import type { Config } from "../../runtime/config/schema.ts";
import { stateStamp } from "../../runtime/state/changes.ts";
import type { Runtime } from "../../runtime/types.ts";
import { listIndicators } from "../collectors/indicators.ts";
import { type Indicator, isVisible } from "./record.ts";
import { glyphOf, GLYPHS, type Health, STATUS_WORDS } from "./status-words.ts";

export interface StatusRow {
  prog: string;
  /** A user's text, not escaped. */
  alias: string;
  /** An HTML entity, or the user's `page_status_icon` as written. */
  status: string;
}

export function statusRow(indicator: Indicator): StatusRow {
  const { name, alias, icon, label, status, page_status_icon } = indicator;
  return {
    prog: name,
    alias: alias || icon || label || name,
    status: page_status_icon || glyphOf(status, "entity"),
  };
}

function entitiesFor(health: Health): Record<string, string> {
  return Object.fromEntries(STATUS_WORDS[health].map((word) => [word, GLYPHS[health].entity]));
}

export function pageStatus(indicators: Indicator[]) {
  const array = indicators.filter(isVisible).map(statusRow);
  return {
    array,
    hash: Object.fromEntries(array.map((row) => [row.prog, row])),
    status: { ok: entitiesFor("ok"), error: entitiesFor("error") },
  };
}

/** A script that writes a record's file itself leaves no line in the journal. */
const MAX_REUSE_MS = 1000;

let last: { runtime: Runtime; config: Config; stamp: string; at: number; list: Indicator[] };

/** `listIndicators` for every request: the very same array until something has changed. */
export function currentIndicators(runtime: Runtime, config: Config): Indicator[] {
  const stamp = stateStamp(runtime);
  const at = performance.now();
  const isCurrent = last?.runtime === runtime && last.config === config && last.stamp === stamp &&
    at - last.at < MAX_REUSE_MS;
  if (!isCurrent) last = { runtime, config, stamp, at, list: listIndicators(runtime, config) };
  return last.list;
}
