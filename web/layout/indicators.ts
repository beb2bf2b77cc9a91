import { OVERDUE_GLYPH } from "../../core/indicators/overdue.ts";
import { statusRow } from "../../core/indicators/page-status.ts";
import { type Indicator, isVisible } from "../../core/indicators/record.ts";
import { healthOf } from "../../core/indicators/status-words.ts";
import { attempt } from "../../runtime/errors.ts";
import type { WebContext } from "../context.ts";
import { currentIndicators } from "../status/indicators.ts";
import { collectorUrl, OVERVIEW } from "./built-in-views.ts";
import { renderView } from "./views.ts";

const LAST_CODE_POINT = 0x10ffff;

/** These differ by colour alone, so the state's own icon stands in for them. */
const COLOURED_DOT = /^[🟢🔴]$/u;

/** A `page_status_icon` is usually written as `&#x1F7E2;`. Anything else in it stays text. */
function withCharacters(icon: string): string {
  return icon.replace(/&#(x[\da-f]+|\d+);/gi, (entity, digits) => {
    const point = Number(`0${digits}`);
    return point <= LAST_CODE_POINT ? String.fromCodePoint(point) : entity;
  });
}

export function indicatorChip(indicator: Indicator) {
  const { label, status, collector_name, page_status_icon } = indicator;
  const hasNotRun = collector_name !== undefined && status === "missing";
  const chip = {
    label,
    text: statusRow(indicator).alias,
    status: hasNotRun ? "not run yet" : status,
    state: hasNotRun ? "idle" : healthOf(status) ?? "idle",
    glyph: withCharacters(page_status_icon ?? "").replace(COLOURED_DOT, ""),
    href: collector_name ? collectorUrl(collector_name) : `${OVERVIEW}#indicators`,
  };
  if (!indicator.overdue) return chip;
  const lastKnown = hasNotRun ? chip.status : `not running, last ${status}`;
  return { ...chip, status: lastKnown, state: "idle", glyph: OVERDUE_GLYPH.text };
}

/** The HTML of each list of indicators. A list is replaced when anything in it changes. */
class RenderedChips extends WeakMap<Indicator[], string> {}

function renderChips(c: WebContext): string {
  const indicators = currentIndicators(c);
  return c.env.state.get(RenderedChips).getOrInsertComputed(indicators, () => {
    return renderView("layout/indicators", {
      chips: indicators.filter(isVisible).map(indicatorChip),
    });
  });
}

/** The part of the bar that changes. State that cannot be read must not take the page with it. */
export function renderIndicatorStrip(c: WebContext): string {
  const warn = (text: string) => renderView("layout/warning", { text });
  const configWarning = c.env.service.configError() ? warn("Config error") : "";
  return configWarning + (attempt(() => renderChips(c)) ?? warn("State unreadable"));
}
