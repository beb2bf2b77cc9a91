import { tempFolder } from "../../../runtime/layers/home.ts";
import { formatSize } from "../../../runtime/text/words.ts";
import { isNearlyFull, whyUnwritable, workDisks } from "../facts/disks.ts";
import type { Insight } from "../section.ts";

export const filesystemInsights: Insight[] = [
  {
    id: "temp-unwritable",
    severity: "fail",
    title: "The temp folder is not writable",
    fix: "Point TMPDIR at a folder that you can write to, or fix this one: chmod 1777 /tmp",
    async evidence({ env }) {
      const problem = await whyUnwritable(tempFolder(env));
      return problem ? [`${tempFolder(env)} ${problem}`] : [];
    },
  },
  {
    id: "disk-full",
    severity: "warn",
    title: "A disk is nearly full, so installs and builds may fail",
    fix: "Free some space; package caches and old container images are the usual cause.",
    evidence: async (scan) =>
      (await workDisks(scan)).filter(isNearlyFull)
        .map(({ mount, free, total }) =>
          `${mount} has ${formatSize(free)} free of ${formatSize(total)}`
        ),
  },
];
