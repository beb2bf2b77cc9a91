import { indicatorChip } from "../../layout/indicators.ts";
import { currentIndicators } from "../../status/indicators.ts";
import type { Card } from "./card.ts";

export default {
  id: "indicators",
  title: "Other indicators",
  access: "viewer",
  column: "side",
  group: "board",
  load(c) {
    const chips = currentIndicators(c).filter((it) => !it.managed_by_collector).map(indicatorChip);
    return { items: chips.map(({ label, status, state }) => ({ label, note: status, state })) };
  },
} satisfies Card;
