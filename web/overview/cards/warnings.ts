import type { Card } from "./card.ts";

const MAX_SHOWN = 4;

export default {
  id: "warnings",
  title: "Warnings",
  access: "admin",
  column: "side",
  group: "warnings",
  link: { label: "Open the inspector", href: "/system/inspect" },
  waiting: "Looking at this machine…",
  view: "overview/warnings",
  async load(c) {
    const { RecentInspections } = await import("../../../core/inspect/cache.ts");
    const inspection = c.env.state.get(RecentInspections).current(c.get("runtime"), "standard");
    const { warnings } = await inspection.report("secrets");
    return { warnings: warnings.slice(0, MAX_SHOWN), more: warnings.length - MAX_SHOWN };
  },
} satisfies Card;
