import { queryCommand } from "../query/declare.ts";

export default queryCommand("yaml", {
  summary: "Query YAML",
  examples: [
    "dashboard yq services.web.image compose.yaml",
    "dashboard yq compose.yaml -o json",
  ],
});
