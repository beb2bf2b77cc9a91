import { builtInCall } from "../../../runtime/hooks/command-files.ts";
import { collapseHome } from "../../../runtime/path.ts";
import type { Card } from "./card.ts";

export default {
  id: "layers",
  title: "Active layers",
  access: "viewer",
  column: "setup",
  group: "listings",
  view: "overview/layers",
  load(c) {
    const runtime = c.get("runtime");
    const { home, layers, leftOut } = runtime;
    return {
      layers: layers.map(({ root }) => collapseHome(root, home)),
      untrusted: [...new Set(leftOut.map(({ checkout }) => collapseHome(checkout, home)))],
      trustCall: builtInCall(runtime, "trust"),
    };
  },
} satisfies Card;
