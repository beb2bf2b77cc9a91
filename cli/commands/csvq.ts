import { queryCommand } from "../query/declare.ts";

export default queryCommand("csv", {
  summary: "Query CSV",
  examples: [
    "dashboard csvq 2.1 stock.csv",
    "dashboard csvq --header stock.csv 0.item",
    "dashboard csvq --header --delimiter semicolon stock.csv -o yaml",
  ],
});
