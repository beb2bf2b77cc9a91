import { checkKind, pathIn } from "./kind.ts";

export default checkKind({
  title: "Disk",
  unit: "%",
  options: {
    disk: {
      type: "path",
      value: "PATH",
      label: "Path",
      help: "Check that this path's file system has room",
    },
    min_free_percent: {
      type: "number",
      value: "N",
      label: "Least free percent",
      help: "The least free space that passes; 10 by default",
    },
  },
  create: (path, { min_free_percent: wanted = 10 }) => ({
    subject: path,
    async run(context) {
      const { statfs } = await import("node:fs/promises");
      const { blocks, bfree, bavail } = await statfs(pathIn(context, path));
      // As df counts: blocks kept for root are neither used nor free.
      const percent = 100 * bavail / (blocks - bfree + bavail || 1);
      const value = Math.round(percent * 10) / 10;
      const failure = `${value}% is free, and ${wanted}% is wanted`;
      return { value, failure: percent < wanted ? failure : undefined };
    },
  }),
});
