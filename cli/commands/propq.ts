import { queryCommand } from "../query/declare.ts";

export default queryCommand("properties", {
  summary: "Query a Java properties file",
  examples: [
    "dashboard propq server.port application.properties",
  ],
});
