import { expandHome, resolve } from "../../../runtime/path.ts";
import { checkKind } from "./kind.ts";

export default checkKind({
  options: {
    disk: { type: "path", value: "PATH", help: "Check that this path's file system has room" },
    min_free_percent: {
      type: "number",
      value: "N",
      help: "The least free space that passes; 10 by default",
    },
  },
  create: (path, { min_free_percent: wanted = 10 }) => ({
    subject: path,
    async run({ cwd, home }) {
      const { statfs } = await import("node:fs/promises");
      const { blocks, bfree, bavail } = await statfs(resolve(cwd, expandHome(path, home)));
      // As df counts: blocks kept for root are neither used nor free.
      const percent = 100 * bavail / (blocks - bfree + bavail || 1);
      const value = Math.round(percent * 10) / 10;
      const failure = `${value}% is free, and ${wanted}% is wanted`;
      return { value, failure: percent < wanted ? failure : undefined };
    },
  }),
});
