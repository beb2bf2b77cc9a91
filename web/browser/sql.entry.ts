import { startWorkspace } from "./sql/workspace.ts";
import { mountWorkspace } from "./workspace/mount.ts";

mountWorkspace({
  tag: "sql-workspace",
  title: "SQL workspace",
  view: "/system/sql/view",
  styles: ["sql"],
  start: startWorkspace,
});
