import { usesLanguage } from "../facts/project.ts";
import type { Ecosystem } from "../packages/ecosystem.ts";
import { ECOSYSTEMS } from "../packages/ecosystems.ts";
import { type Group, row, type Section } from "../section.ts";

function inventoryGroup({ language, inventory }: Ecosystem): Group {
  return { title: `${language} in the project`, rows: inventory };
}

function outdatedGroup({ language, outdated }: Ecosystem): Group {
  return {
    title: `Outdated for ${language}`,
    deep: true,
    async rows(scan) {
      if (!usesLanguage(scan, language)) return [];
      const rows = (await outdated(scan)).map(({ name, current, latest }) => {
        return row(name, `${current} → ${latest}`, { status: "info", kind: "version" });
      });
      return rows.length > 0 ? rows : [row("All packages", "up to date", { status: "pass" })];
    },
  };
}

export default {
  name: "packages",
  title: "Packages",
  tier: "full",
  groups: [...ECOSYSTEMS.map(outdatedGroup), ...ECOSYSTEMS.map(inventoryGroup)],
} satisfies Section;
