import { queryCommand } from "../query/declare.ts";

export default queryCommand("csv", {
  summary: "Query CSV",
  flags: {
    header: { help: "Take the first row as column names, and give objects" },
    delimiter: {
      help: "What separates fields, in place of detection: a character, or a name",
      value: "CHARACTER",
      complete: () => ["comma", "semicolon", "tab", "pipe"],
    },
  },
  examples: [
    "dashboard csvq 2.1 stock.csv",
    "dashboard csvq --header stock.csv 0.item",
    "dashboard csvq --header --delimiter semicolon stock.csv -o yaml",
  ],
});
