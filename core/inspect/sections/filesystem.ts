import { tempFolder } from "../../../runtime/layers/home.ts";
import { join } from "../../../runtime/path.ts";
import { formatSize } from "../../../runtime/text/words.ts";
import { type Disk, disksOf, isNearlyFull, whyUnwritable, workDisks } from "../facts/disks.ts";
import { filesystemInsights } from "../insights/filesystem.ts";
import type { Scan } from "../scan.ts";
import { row, type Section } from "../section.ts";

function folderRows({ env, runtime }: Scan) {
  const folders = {
    Temp: tempFolder(env),
    Cache: env.XDG_CACHE_HOME || join(runtime.home, ".cache"),
  };
  return Promise.all(
    Object.entries(folders).map(async ([label, folder]) => {
      const problem = await whyUnwritable(folder);
      const status = !problem ? "pass" : label === "Temp" ? "fail" : "info";
      return row(label, problem ?? "writable", { status, note: folder });
    }),
  );
}

function spaceRow(disk: Disk) {
  const value = `${formatSize(disk.free)} free of ${formatSize(disk.total)}`;
  return row(disk.mount, value, { status: isNearlyFull(disk) ? "warn" : "pass", volatile: true });
}

async function mountRows(scan: Scan) {
  return (await disksOf(scan, [])).map(({ mount, total }) => row(mount, formatSize(total)));
}

export default {
  name: "filesystem",
  title: "Filesystem",
  tier: "standard",
  groups: [
    { title: "Folders", rows: folderRows },
    { title: "Disk space", rows: async (scan) => (await workDisks(scan)).map(spaceRow) },
    { title: "Mounts", tier: "full", rows: mountRows },
  ],
  insights: filesystemInsights,
} satisfies Section;
