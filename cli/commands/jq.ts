import { queryCommand } from "../query/declare.ts";

export default queryCommand("json", {
  summary: "Query JSON or JSON Lines",
  examples: [
    "dashboard jq scripts.build package.json",
    "dashboard jq orders.json 'items[0]' -o yaml",
    "dashboard jq orders.json '$d.items.map(item => item.id)' -c",
  ],
});
