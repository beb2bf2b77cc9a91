import { queryCommand } from "../query/declare.ts";

export default queryCommand("xml", {
  summary: "Query XML",
  examples: [
    "dashboard xmlq project.version pom.xml",
    "dashboard xmlq menu._attributes.day menu.xml",
  ],
});
