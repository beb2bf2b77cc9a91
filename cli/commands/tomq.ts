import { queryCommand } from "../query/declare.ts";

export default queryCommand("toml", {
  summary: "Query TOML",
  examples: [
    "dashboard tomq package.version Cargo.toml",
    "dashboard tomq pyproject.toml project -o yaml",
  ],
});
