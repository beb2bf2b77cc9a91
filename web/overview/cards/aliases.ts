import { collapseHome, expandHome } from "../../../runtime/path.ts";
import type { Card } from "./card.ts";

export default {
  id: "aliases",
  title: "Path aliases",
  access: "viewer",
  column: "setup",
  group: "listings",
  view: "overview/aliases",
  load(c) {
    const { home } = c.get("runtime");
    const stored = Object.entries(c.env.service.config().path_aliases ?? {});
    const aliases = stored.map(([name, path]) => {
      return { name, path: collapseHome(expandHome(path, home), home) };
    });
    return { aliases };
  },
} satisfies Card;
