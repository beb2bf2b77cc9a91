import { queryCommand } from "../query/declare.ts";

export default queryCommand("ini", {
  summary: "Query an INI file",
  examples: [
    "dashboard iniq mail.host settings.ini",
    "dashboard iniq settings.ini _global",
  ],
});
